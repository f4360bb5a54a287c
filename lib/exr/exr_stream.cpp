#include "lib/exr/exr_stream.h"

#include <utility>

#include "lib/base/fail.h"
#include "lib/base/files.h"
#include "lib/exr/exr_header.h"

namespace ssfx {

bool ExrStream::at_end() {
  if (std::byte next{}; !peeked_ && read_up_to(descriptor_, &next, 1, name_) == 1) peeked_ = next;
  return !peeked_;
}

std::string_view ExrStream::take(size_t size) {
  // Memory grows with what has come, not with what a header claims.
  constexpr size_t kStep = size_t{256} << 20;
  const size_t start = file_.size();
  while (file_.size() - start < size) {
    size_t filled = file_.size();
    file_.resize(filled + std::min(kStep, size - (filled - start)));
    if (peeked_) file_.data()[filled++] = *peeked_;
    peeked_.reset();
    const size_t wanted = file_.size() - filled;
    if (read_up_to(descriptor_, file_.data() + filled, wanted, name_) < wanted) {
      fail<FileError>("{}: is cut short, inside a frame; did the process before it fail?", name_);
    }
  }
  return as_text(file_.bytes()).substr(start);
}

Buffer ExrStream::next() {
  file_ = Buffer();
  const std::vector<Part> parts = parse_exr_headers([&](size_t size) { return take(size); }, name_);
  const auto check = [&](bool sound) {
    if (!sound) fail<FileError>("{}: is corrupt: a frame's chunk table is not sound", name_);
  };

  // The chunk tables end where the first chunk begins, and the file where the last one ends.
  uint64_t first = UINT64_MAX;
  uint64_t last = 0;
  while (file_.size() < first) {
    const auto offset = unpacked<uint64_t>(take(sizeof(uint64_t)));
    check(offset >= file_.size());
    first = std::min(first, offset);
    last = std::max(last, offset);
  }
  check(last >= file_.size());
  // Room for the last chunk too, so that the frame is not moved when it comes.
  if (const size_t filled = file_.size(); last < (uint64_t{1} << 30)) {
    file_.resize(last + last / 8);
    file_.resize(filled);
  }
  take(last - file_.size());
  const uint32_t part = parts.size() > 1 ? unpacked<uint32_t>(take(sizeof(uint32_t))) : 0;
  check(part < parts.size());
  take(sizeof(int32_t) * (parts[part].tiling ? 4 : 1));
  if (parts[part].is_deep) {  // The sizes of its counts, of its samples, and of those unpacked.
    const auto sizes = unpacked<std::array<uint64_t, 3>>(take(3 * sizeof(uint64_t)));
    take(sizes[0]);
    take(sizes[1]);
  } else {
    take(unpacked<uint32_t>(take(sizeof(uint32_t))));
  }
  return std::exchange(file_, Buffer());
}

}  // namespace ssfx

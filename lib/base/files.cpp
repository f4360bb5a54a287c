#include "lib/base/files.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstring>
#include <filesystem>

#include "lib/base/fail.h"
#include "lib/base/parallel.h"
#include "lib/base/text.h"

namespace ssfx {
namespace {

namespace fs = std::filesystem;

}  // namespace

void fail_with_errno(const std::string& name, std::string_view action) {
  fail<FileError>("{}: cannot {}: {}", name, action, std::generic_category().message(errno));
}

void Pieces::append_copy(std::string_view text) {
  const Buffer copy(text.size());
  text.copy(copy.as<char>(), text.size());
  append(copy, copy.bytes());
}

void Pieces::append(const Buffer& owner, Bytes bytes) {
  if (bytes.empty()) return;
  size_ += bytes.size();
  if (owners_.empty() || owners_.back().data() != owner.data()) {
    owners_.push_back(owner);
  } else if (list_.back().data() + list_.back().size() == bytes.data()) {
    list_.back() = {list_.back().data(), list_.back().size() + bytes.size()};
    return;
  }
  list_.push_back(bytes);
}

Buffer Pieces::joined() const {
  Buffer whole(size_);
  std::byte* end = whole.data();
  for (const Bytes piece : list_) end = std::copy(piece.begin(), piece.end(), end);
  return whole;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

std::string Descriptor::path() const { return fmt::format("/proc/self/fd/{}", number_); }

int Descriptor::release() { return std::exchange(number_, -1); }

Descriptor open_for_reading(const std::string& path) {
  if (is_folder(path)) fail<FileError>("{}: is a folder, where a file is wanted", path);
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.number() < 0) fail_with_errno(path, "open");
  return file;
}

size_t read_up_to(int descriptor, std::byte* target, size_t size, const std::string& name) {
  size_t done = 0;
  while (done < size) {
    const ssize_t count = read(descriptor, target + done, size - done);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) fail_with_errno(name, "read");
    done += std::max<ssize_t>(count, 0);
  }
  return done;
}

Buffer read_file(const std::string& path) {
  constexpr size_t kBlock = size_t{2} << 20;
  const Descriptor file = open_for_reading(path);
  struct stat status {};
  if (fstat(file.number(), &status) != 0) fail_with_errno(path, "read");
  if (!S_ISREG(status.st_mode) || status.st_size == 0) {  // A pipe's size is not known ahead.
    Buffer content;
    for (size_t filled = 0; filled == content.size(); filled += kBlock) {
      content.resize(filled + kBlock);
      content.resize(filled + read_up_to(file.number(), content.data() + filled, kBlock, path));
    }
    return content;
  }
  Buffer content(status.st_size);
  parallel_for(static_cast<int>((content.size() + kBlock - 1) / kBlock), [&](int block) {
    const size_t end = std::min(content.size(), (block + 1) * kBlock);
    for (size_t at = block * kBlock; at < end;) {
      const ssize_t count =
          pread(file.number(), content.data() + at, end - at, static_cast<off_t>(at));
      if (count == 0) fail<FileError>("{}: was cut short while it was being read", path);
      if (count < 0 && errno != EINTR) fail_with_errno(path, "read");
      at += std::max<ssize_t>(count, 0);
    }
  });
  return content;
}

void write_all(int descriptor, const Pieces& content, const std::string& name) {
  std::vector<iovec> left;
  for (const Bytes piece : content.list()) {
    left.push_back({const_cast<std::byte*>(piece.data()), piece.size()});
  }
  for (size_t next = 0; next < left.size();) {
    const auto count = static_cast<int>(std::min<size_t>(left.size() - next, IOV_MAX));
    const ssize_t written = writev(descriptor, &left[next], count);
    if (written < 0 && errno != EINTR) fail_with_errno(name, "write");
    for (size_t done = std::max<ssize_t>(written, 0); done > 0;) {
      const size_t taken = std::min(done, left[next].iov_len);
      left[next] = {static_cast<char*>(left[next].iov_base) + taken, left[next].iov_len - taken};
      done -= taken;
      if (left[next].iov_len == 0) ++next;
    }
  }
}

bool file_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

std::string file_identity(const std::string& path) {
  std::error_code error;
  const std::string name = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : name;
}

std::string extension_of(std::string_view path) {
  const std::string extension = fs::path(path).extension();
  return extension.empty() ? "" : lower(extension.substr(1));
}

std::string own_folder() {
  static const char anchor = 0;
  Dl_info info{};
  link_map* object = nullptr;
  dladdr1(&anchor, &info, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP);
  const bool in_library = object != nullptr && object->l_name[0] != 0;
  std::error_code ignored;
  return std::filesystem::canonical(in_library ? object->l_name : "/proc/self/exe", ignored)
      .parent_path();
}

Strings search_path(const char* variable) {
  const char* value = std::getenv(variable);
  Strings folders = split(value == nullptr ? "" : value, ':');
  std::erase(folders, "");
  return folders;
}

std::string resolve_path(const std::string& folder, const std::string& path) {
  return fs::path(folder) / path;
}

}  // namespace ssfx

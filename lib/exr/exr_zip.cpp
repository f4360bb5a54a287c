#include "lib/exr/exr_zip.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include "lib/base/fail.h"
#include "lib/base/parallel.h"
#include "lib/exr/deflate.h"
#include "lib/exr/zip_predictor.h"

namespace ssfx {
namespace {

constexpr int kZipRows = 16;

/// How a part's rows fall into chunks.
struct Layout {
  Layout(const Part& part, Compression compression)
      : width(part.data_window.width), rows(compression == Compression::kZip ? kZipRows : 1) {
    for (const Channel& channel : part.channels) row_bytes += bytes_of(channel);
  }
  size_t bytes_of(const Channel& channel) const {
    return static_cast<size_t>(width) * size_of(channel.type);
  }

  int width, rows;
  size_t row_bytes = 0;
};

/// Packs chunks end to end, as threads finish them.
class Store {
 public:
  explicit Store(size_t block_size) : block_size_(block_size), used_(block_size) {}

  std::byte* room_for(Chunk& chunk, size_t size) {
    const std::scoped_lock lock(mutex_);
    if (used_ + size > block_size_) {
      block_ = Buffer(block_size_);
      used_ = 0;
    }
    std::byte* room = block_.data() + std::exchange(used_, used_ + size);
    chunk.owner = block_;
    chunk.bytes = {room, size};
    return room;
  }

 private:
  std::mutex mutex_;
  Buffer block_;
  size_t block_size_, used_;
};

}  // namespace

bool has_zip_path(const Part& part, Compression compression) {
  return !part.tiling && std::ranges::none_of(part.channels, &Channel::is_subsampled) &&
         (compression == Compression::kNone || compression == Compression::kZips ||
          compression == Compression::kZip);
}

void decode_zip(const StoredPart& stored, Part& part) {
  const Layout layout(part, stored.compression);
  for_each_strip(part.data_window.height, kZipRows, [&](int first, int end) {
    const Buffer predicted(layout.rows * layout.row_bytes);
    const Buffer plain(predicted.size());
    for (int top = first; top < end; top += layout.rows) {
      const int bottom = std::min(top + layout.rows, end);
      const size_t size = (bottom - top) * layout.row_bytes;
      const Bytes chunk = stored.chunks[top / layout.rows].bytes;
      const std::byte* from = chunk.data();
      if (chunk.size() != size) {  // A chunk that would not shrink is stored as it is.
        if (stored.compression == Compression::kNone || !inflate(chunk, {predicted.data(), size})) {
          fail<FileError>("{}: is corrupt: the pixels from row {} on do not decompress",
                          stored.file_name, part.data_window.y + top);
        }
        undo_zip_predictor(predicted.as<uint8_t>(), plain.as<uint8_t>(), size);
        from = plain.data();
      }
      for (int y = top; y < bottom; ++y) {
        for (Channel& channel : part.channels) {
          convert_samples(from, channel.type, channel.samples.row(y), channel.samples.type(),
                          layout.width);
          from += layout.bytes_of(channel);
        }
      }
    }
  });
}

std::vector<Chunk> encode_zip(const Part& part) {
  const Layout layout(part, part.compression);
  const int height = part.data_window.height;
  const bool compresses = part.compression != Compression::kNone;
  // Blocks as large as a plane, so that they take the place of those that the effects are done
  // with.
  Store store(std::max(sizeof(float) * layout.width * height, layout.rows * layout.row_bytes));
  std::vector<Chunk> chunks(ceil_div(height, layout.rows));
  for_each_strip(height, kZipRows, [&](int first, int end) {
    const Buffer plain(compresses ? layout.rows * layout.row_bytes : 0);
    const Buffer scratch(plain.size() + 1);
    const Buffer predicted(plain.size());
    for (int top = first; top < end; top += layout.rows) {
      const int bottom = std::min(top + layout.rows, end);
      const size_t size = (bottom - top) * layout.row_bytes;
      Chunk& chunk = chunks[top / layout.rows];
      chunk.place = {part.data_window.y + top};
      std::byte* to = compresses ? plain.data() : store.room_for(chunk, size);
      for (int y = top; y < bottom; ++y) {
        for (const Channel& channel : part.channels) {
          convert_samples(channel.samples.row(y), channel.samples.type(), to, channel.type,
                          layout.width);
          to += layout.bytes_of(channel);
        }
      }
      if (!compresses) continue;
      apply_zip_predictor(plain.as<uint8_t>(), scratch.as<uint8_t>(), predicted.as<uint8_t>(),
                          size);
      const size_t shrunk =
          deflate({predicted.data(), size}, {scratch.data(), size - 1}, part.zip_level);
      const Bytes kept = shrunk == 0 ? Bytes(plain.data(), size) : Bytes(scratch.data(), shrunk);
      std::ranges::copy(kept, store.room_for(chunk, kept.size()));
    }
  });
  return chunks;
}

}  // namespace ssfx

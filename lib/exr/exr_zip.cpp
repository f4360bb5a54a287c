#include "lib/exr/exr_zip.h"

#include <algorithm>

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
  const Buffer output(height * layout.row_bytes);
  std::vector<Chunk> chunks(ceil_div(height, layout.rows));
  for_each_strip(height, kZipRows, [&](int first, int end) {
    const Buffer plain(compresses ? layout.rows * layout.row_bytes : 0);
    const Buffer scratch(plain.size() + 1);
    const Buffer predicted(plain.size());
    for (int top = first; top < end; top += layout.rows) {
      const int bottom = std::min(top + layout.rows, end);
      std::span target(output.data() + top * layout.row_bytes, (bottom - top) * layout.row_bytes);
      std::byte* to = compresses ? plain.data() : target.data();
      for (int y = top; y < bottom; ++y) {
        for (const Channel& channel : part.channels) {
          convert_samples(channel.samples.row(y), channel.samples.type(), to, channel.type,
                          layout.width);
          to += layout.bytes_of(channel);
        }
      }
      if (compresses) {
        apply_zip_predictor(plain.as<uint8_t>(), scratch.as<uint8_t>(), predicted.as<uint8_t>(),
                            target.size());
        const size_t size = deflate({predicted.data(), target.size()},
                                    target.first(target.size() - 1), part.zip_level);
        if (size == 0) std::copy_n(plain.data(), target.size(), target.data());
        if (size != 0) target = target.first(size);
      }
      chunks[top / layout.rows] = {{part.data_window.y + top}, output, target};
    }
  });
  return chunks;
}

}  // namespace ssfx

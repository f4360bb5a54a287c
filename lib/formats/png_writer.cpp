// Follows the PNG specification (ISO/IEC 15948).
#include "lib/formats/png_writer.h"

#include <libdeflate.h>

#include "lib/base/parallel.h"
#include "lib/exr/deflate.h"
#include "lib/formats/raster_tags.h"

namespace ssfx {
namespace {

std::string big_endian(size_t value) {
  return packed(__builtin_bswap32(static_cast<uint32_t>(value)));
}

void append_chunk(Pieces& file, std::string_view type, const Buffer& owner, Bytes data) {
  file.append_copy(big_endian(data.size()) + std::string(type));
  file.append(owner, data);
  const uint32_t sum = libdeflate_crc32(0, type.data(), type.size());
  file.append_copy(big_endian(libdeflate_crc32(sum, data.data(), data.size())));
}

void append_chunk(Pieces& file, std::string_view type, std::string_view data) {
  const Buffer copy(data.size());
  data.copy(copy.as<char>(), data.size());
  append_chunk(file, type, copy, copy.bytes());
}

template <int Channels, bool SixteenBits>
void quantize(const ColorPlanes& row, uint8_t* __restrict out) {
  const float* planes[] = {row[0].row(0), row[1].row(0), row[2].row(0), row[3].row(0)};
  const int width = row[0].width();
  for (int x = 0; x < width; ++x) {
    for (int c = 0; c < Channels; ++c) {
      // The value is not negative, so adding a half rounds it, and unlike lround it vectorises.
      const float raised = planes[c][x] * (SixteenBits ? 65535 : 255) + 0.5F;
      const auto level = static_cast<int>(raised);
      if (SixteenBits) *out++ = static_cast<uint8_t>(level >> 8);
      *out++ = static_cast<uint8_t>(level);
    }
  }
}

/// The rows, each led by its filter's number and stored as its difference from the row above.
Buffer filtered_rows(const Picture& picture, bool sixteen_bits) {
  constexpr uint8_t kUpFilter = 2;
  const int width = picture.color[0].width();
  const size_t size =
      static_cast<size_t>(width) * (picture.has_alpha ? 4 : 3) * (sixteen_bits ? 2 : 1);
  const auto convert = picture.has_alpha ? (sixteen_bits ? quantize<4, true> : quantize<4, false>)
                                         : (sixteen_bits ? quantize<3, true> : quantize<3, false>);
  Buffer rows((size + 1) * picture.color[0].height());
  for_each_strip(picture.color[0].height(), 32, [&](int top, int bottom) {
    ColorPlanes row = make_planes<4>(width, 1);
    std::vector<uint8_t> above(size);
    std::vector<uint8_t> here(size);
    for (int y = std::max(top - 1, 0); y < bottom; ++y, here.swap(above)) {
      picture_row(picture, y, {.straight_alpha = picture.has_alpha}, row);
      convert(row, here.data());
      if (y < top) continue;
      uint8_t* out = rows.as<uint8_t>() + y * (size + 1);
      *out = kUpFilter;
      std::ranges::transform(here, above, out + 1, std::minus<uint8_t>());
    }
  });
  return rows;
}

}  // namespace

Pieces encode_png(const Picture& picture, bool sixteen_bits, int level) {
  constexpr size_t kMostChunkBytes = size_t{1} << 30;
  const Buffer rows = filtered_rows(picture, sixteen_bits);
  Buffer compressed(libdeflate_zlib_compress_bound(nullptr, rows.size()));
  const std::span room(compressed.data(), compressed.size());
  const size_t size = deflate(rows.bytes(), room, level);
  compressed.resize(size > 0 ? size : deflate(rows.bytes(), room, 1));

  Pieces file;
  file.append_copy("\x89PNG\r\n\x1a\n");
  const std::array<uint8_t, 5> layout{static_cast<uint8_t>(sixteen_bits ? 16 : 8),
                                      static_cast<uint8_t>(picture.has_alpha ? 6 : 2)};
  append_chunk(file, "IHDR",
               big_endian(picture.color[0].width()) + big_endian(picture.color[0].height()) +
                   packed(layout));
  if (!picture.encoded || picture.display_id == "srgb_rec709_display") {
    append_chunk(file, "sRGB", std::string(1, '\0'));
  } else if (const std::string codes = cicp_of(picture.display_id); !codes.empty()) {
    append_chunk(file, "cICP", codes);
  }
  if (picture.pixel_aspect != 1) {
    constexpr int kPixelsAcross = 10000;
    append_chunk(file, "pHYs",
                 big_endian(kPixelsAcross) +
                     big_endian(std::lround(kPixelsAcross * picture.pixel_aspect)) + '\0');
  }
  for (size_t at = 0; at < compressed.size(); at += kMostChunkBytes) {
    append_chunk(file, "IDAT", compressed,
                 compressed.bytes().subspan(at, std::min(kMostChunkBytes, compressed.size() - at)));
  }
  append_chunk(file, "IEND", "");
  return file;
}

}  // namespace ssfx

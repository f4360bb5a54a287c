// Follows the PNG specification (ISO/IEC 15948).
#include "lib/formats/png_reader.h"

#include <libdeflate.h>

#include "lib/base/parallel.h"
#include "lib/exr/deflate.h"

namespace ssfx {

namespace {

/// The content of the IDAT chunks. Empty unless all chunks are sound, up to IEND.
std::string compressed_pixels(std::string_view file) {
  std::string joined;
  for (size_t at = 8; at + 12 <= file.size();) {
    const size_t size = big_endian_at(file, at);
    if (size > file.size() - at - 12 ||
        libdeflate_crc32(0, file.data() + at + 4, size + 4) != big_endian_at(file, at + 8 + size))
      break;
    if (file.substr(at + 4, 4) == "IEND") return joined;
    if (file.substr(at + 4, 4) == "IDAT") joined += file.substr(at + 8, size);
    at += size + 12;
  }
  return "";
}

int paeth(int left, int above, int corner) {
  const int to_left = std::abs(above - corner);
  const int to_above = std::abs(left - corner);
  const int to_corner = std::abs(left + above - 2 * corner);
  return to_left <= to_above && to_left <= to_corner ? left
         : to_above <= to_corner                     ? above
                                                     : corner;
}

/// `step` is the bytes of a pixel. Returns false for a filter that does not exist.
bool unfilter(int filter, uint8_t* __restrict row, const uint8_t* __restrict above, size_t size,
              size_t step) {
  const auto add = [&](const auto& predict) {
    for (size_t i = 0; i < step; ++i) row[i] += predict(0, above[i], 0);
    for (size_t i = step; i < size; ++i)
      row[i] += predict(row[i - step], above[i], above[i - step]);
  };
  if (filter == 1) add([](int left, int /*up*/, int /*corner*/) { return left; });
  if (filter == 2) add([](int /*left*/, int up, int /*corner*/) { return up; });
  if (filter == 3) add([](int left, int up, int /*corner*/) { return (left + up) / 2; });
  if (filter == 4) add(paeth);
  return filter <= 4;
}

}  // namespace

std::map<std::string_view, std::string_view> png_chunks(std::string_view file) {
  std::map<std::string_view, std::string_view> chunks;
  for (size_t at = 8; at + 8 <= file.size() && file.substr(at + 4, 4) != "IDAT";
       at += size_t{12} + big_endian_at(file, at)) {
    chunks[file.substr(at + 4, 4)] = file.substr(at + 8, big_endian_at(file, at));
  }
  return chunks;
}

std::optional<Raster> decode_plain_png(std::string_view file, const std::string& name) {
  constexpr size_t kGreatestRatio = 1032;  // Of deflate.
  if (!file.starts_with("\x89PNG\r\n\x1a\n")) return std::nullopt;
  auto chunks = png_chunks(file);
  const std::string_view header = chunks["IHDR"];
  if (header.size() != 13 || (header[8] != 8 && header[8] != 16) || (header[9] & ~6) != 0 ||
      header[12] != 0 || chunks.contains("tRNS") || chunks.contains("iCCP") ||
      chunks.contains("eXIf")) {
    return std::nullopt;
  }
  const bool has_alpha = (header[9] & 4) != 0;
  const size_t bytes = header[8] / 8;
  Raster raster{.channels = split((header[9] & 2) != 0 ? "R,G,B" : "Y", ','),
                .type = bytes == 1 ? RasterType::kUint8 : RasterType::kUint16,
                .format = "png"};
  if (has_alpha) raster.alpha_channel = static_cast<int>(raster.channels.size());
  if (has_alpha) raster.channels.emplace_back("A");
  check_size(big_endian_at(header, 0), big_endian_at(header, 4), raster.channels.size(), name);
  raster.width = static_cast<int>(big_endian_at(header, 0));
  raster.height = static_cast<int>(big_endian_at(header, 4));
  if (const std::string_view density = chunks["pHYs"];
      density.size() == 9 && big_endian_at(density, 0) > 0 && big_endian_at(density, 4) > 0) {
    raster.pixel_aspect = static_cast<float>(big_endian_at(density, 4)) /
                          static_cast<float>(big_endian_at(density, 0));
  }

  const size_t values = raster.channels.size() * raster.width;
  const size_t stride = 1 + values * bytes;
  const std::string compressed = compressed_pixels(file);
  if (compressed.size() * kGreatestRatio < stride * raster.height) return std::nullopt;
  const Buffer rows(stride * (raster.height + 1));  // With one of zeros above the first.
  std::fill_n(rows.data(), stride, std::byte{});
  if (!inflate(std::as_bytes(std::span(compressed)), {rows.data() + stride, rows.size() - stride}))
    return std::nullopt;
  const auto row = [&](int y) { return rows.as<uint8_t>() + (y + 1) * stride + 1; };
  for (int y = 0; y < raster.height; ++y) {
    if (!unfilter(row(y)[-1], row(y), row(y - 1), stride - 1, raster.channels.size() * bytes))
      return std::nullopt;
  }
  raster.pixels.resize(values * raster.height);
  for_each_row(raster.height, [&](int y) {
    const uint8_t* codes = row(y);
    float* out = &raster.pixels[values * y];
    for (size_t i = 0; i < values; ++i) {
      out[i] = bytes == 1
                   ? static_cast<float>(codes[i]) * (1.0F / 255)
                   : static_cast<float>(codes[2 * i] << 8 | codes[2 * i + 1]) * (1.0F / 65535);
    }
  });
  return raster;
}

}  // namespace ssfx

#include "lib/formats/image_reader.h"

#include <filesystem>

#include "lib/base/fail.h"
#include "lib/base/files.h"
#include "lib/base/parallel.h"
#include "lib/exr/exr_header.h"
#include "lib/exr/exr_reader.h"
#include "lib/formats/png_reader.h"
#include "lib/formats/raster_module.h"
#include "lib/formats/raster_tags.h"
#include "lib/image/color_space.h"

namespace ssfx {
namespace {

Raster read_raster(const std::string& path) {
  try {
    return raster_module().read(path, [](const Raster& raster, const std::string& name) {
      check_size(raster.width, raster.height, raster.channels.size(), name);
    });
  } catch (const Error&) {
    throw;
  } catch (const std::runtime_error& error) {
    fail<FileError>("{}: is not a readable image: {}", path, trim(split(error.what(), '\n')[0]));
  }
}

/// Where the pixel that is seen at (x, y) is stored, under an EXIF orientation.
size_t stored_place(const Raster& raster, int x, int y) {
  const int turn = raster.orientation;
  if (turn >= 5 && turn <= 8) std::swap(x, y);
  if (turn == 2 || turn == 3 || turn == 7 || turn == 8) x = raster.width - 1 - x;
  if (turn == 3 || turn == 4 || turn == 6 || turn == 7) y = raster.height - 1 - y;
  return static_cast<size_t>(y) * raster.width + x;
}

/// With an encoding, the colour is made linear and premultiplied.
ImageFile from_raster(const Raster& raster, const std::optional<ColorEncoding>& encoding,
                      const std::string& name) {
  const auto count = static_cast<int>(raster.channels.size());
  const int colors = count < 3 || raster.alpha_channel == 1 ? 1 : 3;
  const int alpha_at =
      raster.alpha_channel >= colors && raster.alpha_channel < count ? raster.alpha_channel : -1;
  const bool turned = raster.orientation >= 5 && raster.orientation <= 8;
  const Box window{0, 0, turned ? raster.height : raster.width,
                   turned ? raster.width : raster.height};
  Part part{.data_window = window, .display_window = window};
  part.attributes.set({"pixelAspectRatio", "float",
                       packed(turned ? 1 / raster.pixel_aspect : raster.pixel_aspect)});
  for (int c = 0; c < count; ++c) {
    const Plane plane = plane_of(window, [&](int x, int y) {
      const float* pixel = &raster.pixels[count * stored_place(raster, x, y)];
      if (c >= colors || !encoding) return pixel[c];
      const float alpha = alpha_at < 0 ? 1 : pixel[alpha_at];
      if (raster.straight_alpha) return encoding->transfer.decode(pixel[c]) * alpha;
      return alpha > 0 && !encoding->transfer.is_linear()
                 ? encoding->transfer.decode(pixel[c] / alpha) * alpha
                 : encoding->transfer.decode(pixel[c]);
    });
    std::string channel = c < colors      ? std::string(1, (colors == 1 ? "Y" : "RGB")[c])
                          : c == alpha_at ? "A"
                                          : raster.channels[c];
    if (c >= colors && c != alpha_at && index_among("R|G|B|A|Y|Alpha", channel))
      channel = fmt::format("channel{}", c);
    const bool fits_half = raster.type == RasterType::kUint8 || raster.type == RasterType::kHalf;
    part.put({.name = channel,
              .type = fits_half ? SampleType::kHalf : SampleType::kFloat,
              .samples = Samples(plane)});
  }
  if (encoding && find_gamut(encoding->primaries) != &known_gamuts().back()) {
    part.attributes.set({"chromaticities", "chromaticities", packed(encoding->primaries)});
  }
  return {name, {part}, raster.type};
}

}  // namespace

ImageFile read_image(const std::string& path, Content content,
                     const std::optional<ColorEncoding>& encoding) {
  const Buffer bytes = read_file(path);
  if (bytes.size() == 0) fail<FileError>("{}: is empty", path);
  if (as_text(bytes.bytes()).starts_with(kExrMagic) || extension_of(path) == "exr") {
    return parse_exr(bytes, path);
  }
  std::optional<Raster> plain = decode_plain_png(as_text(bytes.bytes()), path);
  const Raster raster = plain ? std::move(*plain) : read_raster(path);
  if (content == Content::kData) return from_raster(raster, std::nullopt, path);
  const ColorTags tags =
      encoding ? ColorTags{*encoding} : read_raster_tags(raster, as_text(bytes.bytes()));
  ImageFile file = from_raster(raster, tags.encoding, path);
  file.notes = tags.notes;
  return file;
}

bool is_whole_image(const std::string& path) try {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  const Buffer content = read_file(path);
  const std::string_view bytes = as_text(content.bytes());
  if (bytes.starts_with("\x89PNG")) return bytes.ends_with("IEND\xae\x42\x60\x82");
  if (bytes.starts_with("\xff\xd8")) return bytes.ends_with("\xff\xd9");
  if (bytes.starts_with("GIF8")) return bytes.ends_with(std::string_view("\0;", 2));
  if (!bytes.starts_with(kExrMagic)) return !bytes.empty() && read_raster(path).width > 0;
  const ImageFile file = parse_exr(content, path);
  // After a power cut, blocks that never reached the disk read as zeros.
  return file.parts.back().compression == Compression::kNone ||
         !bytes.ends_with(std::string(32, '\0'));
} catch (const FileError&) {
  return false;
}

bool has_image_extension(std::string_view path) {
  return index_among(
             "exr|sxr|mxr|png|tif|tiff|tx|jpg|jpeg|dpx|cin|hdr|tga|bmp|webp|pfm|ppm|pgm|jp2|j2k|"
             "sgi|rla|iff|heic|avif|rgbe|pnm",
             extension_of(path))
      .has_value();
}

}  // namespace ssfx

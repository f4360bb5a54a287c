#include "lib/formats/image_reader.h"

#include "lib/base/fail.h"
#include "lib/base/files.h"
#include "lib/base/parallel.h"
#include "lib/exr/exr_header.h"
#include "lib/exr/exr_reader.h"
#include "lib/formats/raster_module.h"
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

ImageFile from_raster(const Raster& raster, Content content, const std::string& name) {
  const size_t count = raster.channels.size();
  const size_t colors = count < 3 ? 1 : 3;
  const bool has_alpha = count > colors;
  const bool decodes = content == Content::kColor && !raster.linear;
  const Box window{0, 0, raster.width, raster.height};
  Part part{.data_window = window, .display_window = window};
  part.attributes.set({"pixelAspectRatio", "float", packed(raster.pixel_aspect)});
  for (size_t c = 0; c < count; ++c) {
    Plane plane(raster.width, raster.height);
    for_each_row(raster.height, [&](int y) {
      const float* pixel = &raster.pixels[count * y * raster.width];
      for (int x = 0; x < raster.width; ++x, pixel += count) {
        float value = pixel[c];
        if (c < colors && content == Content::kColor) {
          const float alpha = has_alpha ? pixel[colors] : 1;
          const float divisor = raster.straight_alpha || alpha <= 0 ? 1 : alpha;
          if (decodes) value = linear_from_srgb(value / divisor) * divisor;
          if (raster.straight_alpha) value *= alpha;
        }
        plane.at(x, y) = value;
      }
    });
    const bool fits_half = raster.type == RasterType::kUint8 || raster.type == RasterType::kHalf;
    part.put(
        {.name = c > colors ? raster.channels[c] : std::string(1, (colors == 1 ? "YA" : "RGBA")[c]),
         .type = fits_half ? SampleType::kHalf : SampleType::kFloat,
         .samples = Samples(plane)});
  }
  return {name, {part}, raster.type};
}

}  // namespace

ImageFile read_image(const std::string& path, Content content) {
  const Buffer bytes = read_file(path);
  if (bytes.size() == 0) fail<FileError>("{}: is empty", path);
  if (as_text(bytes.bytes()).starts_with(kExrMagic) || extension_of(path) == "exr") {
    return parse_exr(bytes, path);
  }
  return from_raster(read_raster(path), content, path);
}

bool has_image_extension(std::string_view path) {
  return index_among(
             "exr|sxr|mxr|png|tif|tiff|tx|jpg|jpeg|dpx|cin|hdr|tga|bmp|webp|pfm|ppm|pgm|jp2",
             extension_of(path))
      .has_value();
}

}  // namespace ssfx

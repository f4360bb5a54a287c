#include "lib/formats/picture.h"

#include "lib/base/fail.h"
#include "lib/base/parallel.h"
#include "lib/formats/png_writer.h"
#include "lib/formats/raster_module.h"
#include "lib/options/option_values.h"

namespace ssfx {
namespace {

/// The types that a format holds, its usual one first.
Strings types_of(const std::string& format) {
  if (index_among("tif|tiff|tx", format)) return {"uint16", "uint8", "half", "float"};
  if (index_among("dpx", format)) return {"uint16", "uint8", "float"};
  if (index_among("hdr|rgbe|pfm", format)) return {"float"};
  if (index_among("png|ppm|pnm|jp2|j2k|j2c", format)) return {"uint8", "uint16"};
  return {"uint8"};
}

std::string name_of(RasterType type) {
  return split(kRasterTypeNames, '|')[static_cast<int>(type)];
}

Raster to_raster(const Picture& picture, RasterType type, bool with_alpha) {
  const bool linear = type == RasterType::kHalf || type == RasterType::kFloat;
  Raster raster{.width = picture.color[0].width(),
                .height = picture.color[0].height(),
                .channels = split(with_alpha ? "R,G,B,A" : "R,G,B", ','),
                .type = type,
                .linear = linear,
                .straight_alpha = with_alpha && !linear,
                .pixel_aspect = picture.pixel_aspect};
  const size_t count = raster.channels.size();
  raster.pixels.resize(count * raster.width * raster.height);
  for_each_strip(raster.height, 16, [&](int top, int bottom) {
    ColorPlanes row = make_planes<4>(raster.width, 1);
    float* out = &raster.pixels[count * raster.width * top];
    for (int y = top; y < bottom; ++y) {
      picture_row(picture, y, {.srgb = !linear, .straight_alpha = raster.straight_alpha}, row);
      for (int x = 0; x < raster.width; ++x) {
        for (size_t c = 0; c < count; ++c) *out++ = row[c].at(x, 0);
      }
    }
  });
  return raster;
}

}  // namespace

void check_picture_format(const std::string& format, std::optional<RasterType> type) {
  if (index_among("null|nul|term|zfile|fits", format)) {
    fail<UsageError>("{} cannot hold a colour picture; use exr, png, tif, jpg, dpx or the like",
                     format);
  }
  if (format != "png" && !raster_module().can_write(format)) {
    fail<UsageError>("no image format is called '{}'; use exr, png, tif, jpg, dpx or the like",
                     format);
  }
  if (type && !contains(types_of(format), name_of(*type))) {
    fail<UsageError>("--type {}: {} holds {}", name_of(*type), format,
                     join(types_of(format), " or "));
  }
}

Pieces encode_picture(const Picture& picture, const std::string& format,
                      std::optional<RasterType> type, std::optional<RasterType> usual_type,
                      const std::string& compression) {
  check_picture_format(format, type);
  const Strings types = types_of(format);
  if (!type && usual_type && contains(types, name_of(*usual_type))) type = usual_type;
  const RasterType chosen =
      type.value_or(static_cast<RasterType>(index_among(kRasterTypeNames, types[0]).value_or(0)));
  if (format == "png") {
    const int level = compression.starts_with("zip:")
                          ? parse_bounded_integer("compression", compression.substr(4), 1, 12)
                          : 0;
    return encode_png(picture, chosen == RasterType::kUint16, level);
  }

  const RasterModule& module = raster_module();
  std::vector<unsigned char> bytes;
  try {
    bytes =
        module.encode(to_raster(picture, chosen, picture.has_alpha && module.holds_alpha(format)),
                      format, compression);
  } catch (const std::runtime_error& error) {
    fail<FileError>("cannot encode {}: {}", format, trim(split(error.what(), '\n')[0]));
  }
  if (bytes.empty()) fail<FileError>("cannot encode {}: OpenImageIO wrote nothing", format);
  Pieces pieces;
  pieces.append_copy(as_text(std::as_bytes(std::span(bytes))));
  return pieces;
}

bool is_linear_format(const std::string& format, std::optional<RasterType> type) {
  return type ? *type <= RasterType::kFloat : types_of(format)[0] == "float";
}

}  // namespace ssfx

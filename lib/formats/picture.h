// Colour for the formats that hold no passes: the display window, in Rec.709.
#pragma once

#include <optional>
#include <string>

#include "lib/base/files.h"
#include "lib/image/image_file.h"

namespace ssfx {

struct Picture {
  /// Premultiplied, and as large as the display window.
  ColorPlanes color;
  bool has_alpha = true;
  Mat3 to_rec709;
  /// Whether the colour is encoded for a display already.
  bool encoded = false;
  float pixel_aspect = 1;
  /// That display's colour interop ID, if it has one.
  std::string display_id;
};

/// What a row of a picture is turned into.
struct RowFormat {
  bool srgb = true;
  /// Whether alpha is written and the colour divided by it. Otherwise the colour is as over black.
  bool straight_alpha = true;
};

/// Writes row `y` of the picture into row 0 of `row`. sRGB is clamped to 0..1.
void picture_row(const Picture& picture, int y, RowFormat format, ColorPlanes& row);

/// Throws a UsageError unless the format can be written, in that type.
void check_picture_format(const std::string& format, std::optional<RasterType> type);

/// Whether readers take its values for linear light.
bool is_linear_format(const std::string& format, std::optional<RasterType> type);

/// `usual_type` is taken where no type is asked for and the format can hold it.
Pieces encode_picture(const Picture& picture, const std::string& format,
                      std::optional<RasterType> type, std::optional<RasterType> usual_type,
                      const std::string& compression);

}  // namespace ssfx

// The contract between ssfx and its OpenImageIO module.
#pragma once

#include <string>
#include <vector>

#include "lib/image/image_file.h"

namespace ssfx {

/// A picture with its values as the file means them, 0..1 for the integer types.
struct Raster {
  int width = 0, height = 0;
  Strings channels;
  RasterType type = RasterType::kUint8;
  /// Whether the colour is linear and not sRGB-encoded.
  bool linear = false;
  /// Whether the colour is not multiplied by alpha.
  bool straight_alpha = true;
  float pixel_aspect = 1;
  /// Which channel is alpha, or -1.
  int alpha_channel = -1;
  /// As EXIF numbers them. 1 is upright.
  int orientation = 1;
  /// OpenImageIO's names for the format and for the colour space; DPX's for the curve; the program
  /// that wrote it; and its ICC profile. Any may be empty.
  std::string format, color_space, dpx_transfer, software, icc_profile;
  /// Interleaved.
  std::vector<float> pixels;
};

/// The module's functions throw std::runtime_error with OpenImageIO's message.
struct RasterModule {
  /// Calls `check` before it takes memory for the pixels.
  Raster (*read)(const std::string& path, void (*check)(const Raster&, const std::string&));
  bool (*can_write)(const std::string& format);
  bool (*holds_alpha)(const std::string& format);
  std::vector<unsigned char> (*encode)(const Raster& raster, const std::string& format,
                                       const std::string& compression);
};

}  // namespace ssfx

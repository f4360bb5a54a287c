#pragma once

#include <string>

#include "lib/base/geometry.h"
#include "lib/image/image_file.h"

namespace ssfx {

/// The primaries of a frame's linear colour. The default is Rec.709.
struct ColorSpace {
  std::string name = "Rec.709";
  Mat3 to_rec709, from_rec709;
  /// Rec.709's luma weights, carried over to these primaries.
  Vec3 luma{0.2126F, 0.7152F, 0.0722F};

  bool is_rec709() const { return to_rec709 == Mat3{}; }

  /// From `chromaticities`, or from a renderer's name for the space.
  static ColorSpace of(const ImageFile& file, const Part& part);
};

/// The sRGB transfer function's inverse (IEC 61966-2-1).
float linear_from_srgb(float encoded);

}  // namespace ssfx

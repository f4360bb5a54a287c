#pragma once

#include "lib/base/plane.h"

namespace ssfx {

/// Filters a plane to another size. It is sharp (Catmull-Rom) where contrast is mild, and gives way
/// to a tent where it is harsh, so nothing rings or goes negative, and a highlight keeps its light.
class Resampler {
 public:
  /// A point `p` of `from` lands on `p * scale + offset` of `to`. Borders clamp.
  Resampler(Box from, Box to, Vec2 scale, Vec2 offset);

  Plane operator()(const Plane& source) const;

  /// For each pixel along an axis, a row for each tap.
  struct Taps {
    Taps(int from, int count, int to, int new_count, float scale, float offset);
    Plane places, sharp, soft;
  };

 private:
  Taps across_, down_;
};

}  // namespace ssfx

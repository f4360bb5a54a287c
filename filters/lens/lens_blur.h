#pragma once

#include "filters/lens/aperture.h"
#include "lib/scene/frame.h"

namespace ssfx {

/// The circle of confusion.
struct Confusion {
  /// Pixels of radius for each unit of 1/z.
  float power = 0;
  float focus = 1, widest = 0;

  /// In pixels: positive before the focus, negative behind it.
  float radius(float depth) const {
    return std::clamp(power * (1 / std::max(depth, 1e-12F) - 1 / focus), -widest, widest);
  }
};

/// Gives the frame's colour the blur of a lens.
void blur_by_lens(Frame& frame, const Confusion& confusion, const Aperture& aperture);

}  // namespace ssfx

// Tiles of thresholds, spread evenly over 0..1. Their rows go on into the margins.
#pragma once

#include "lib/base/plane.h"

namespace ssfx {

inline constexpr int kDitherSize = 64;

/// Bayer's matrix of 8x8.
const Plane& ordered_dither();
/// Without a pattern or clumps.
const Plane& blue_noise_dither();

}  // namespace ssfx

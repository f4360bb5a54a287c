#pragma once

#include "lib/base/plane.h"

namespace ssfx {

/// A Gaussian blur with clamped borders. Its cost does not grow with sigma, and no weight is
/// negative.
Plane gaussian_blur(const Plane& source, Vec2 sigma);

}  // namespace ssfx

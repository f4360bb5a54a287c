#pragma once

#include "lib/base/plane.h"

namespace ssfx {

/// Halves the plane `levels` times and doubles it again, with bilinear taps at `offset` texels
/// (Bjørge 2015, "Bandwidth-Efficient Rendering").
Plane dual_blur(const Plane& source, int levels, Vec2 offset);

}  // namespace ssfx

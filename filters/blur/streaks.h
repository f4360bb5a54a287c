#pragma once

#include <span>

#include "lib/base/plane.h"

namespace ssfx {

/// Smears each pixel along each of the rays, which share its light. A ray's length, in pixels, is
/// where it has fallen to 1/e.
Plane streaked(const Plane& source, std::span<const Vec2> rays);

}  // namespace ssfx

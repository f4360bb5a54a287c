#pragma once

#include "lib/base/plane.h"
#include "lib/camera/camera.h"

namespace ssfx {

/// How far each pixel's body goes on behind it, which no pass tells: about as far as it is wide or
/// tall there, whichever is less.
Plane guess_thickness(const Plane& depth, const View& view);

}  // namespace ssfx

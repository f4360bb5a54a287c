#pragma once

#include "lib/base/plane.h"
#include "lib/camera/camera.h"

namespace ssfx {

/// How far each pixel's body goes on behind it, which no pass tells: it is taken to be round, and
/// as deep as it is wide or tall, whichever is less.
Plane guess_thickness(const Plane& depth, const View& view);

}  // namespace ssfx

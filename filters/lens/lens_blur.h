#pragma once

#include "filters/lens/aperture.h"
#include "lib/scene/frame.h"

namespace ssfx {

/// Gives the frame's colour the blur of a lens. `radius` is that of each pixel's circle of
/// confusion, in pixels: positive before the focus, negative behind it.
void blur_by_lens(Frame& frame, const Plane& radius, const Aperture& aperture);

}  // namespace ssfx

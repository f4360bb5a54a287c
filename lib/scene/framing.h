// Scales and crops a whole frame: its colour, its passes and its camera.
#pragma once

#include "lib/scene/frame.h"

namespace ssfx {

/// Lays the picture out in a new display window, of `size` and at the origin. `place` is where the
/// old one then lies, and may reach outside; with `trims`, what does is dropped. Light is filtered,
/// and data passes take the nearest sample.
void set_framing(Frame& frame, Box size, Box place, bool trims);

/// Scales the motion vectors of a frame whose pixels and display window are about to be scaled so.
void scale_motion(Frame& frame, Vec2 pixels, Vec2 display);

/// Makes the frame `factor` times smaller, for --proxy.
void shrink_frame(Frame& frame, int factor);

}  // namespace ssfx

// Moves pixels: colour by bilinear sample, and every other pass by nearest.
#pragma once

#include "lib/chain/blend.h"

namespace ssfx {

/// Fills the first row of `from` with the x and y that each pixel of `row` is taken from. Both
/// count from the corner of the frame's data window. Rows of other parts may reach outside that.
using WarpRow = FunctionRef<void(Box row, Planes<2>& from)>;

/// Spreads the spectrum along the line through `middle`, red outward: from one channel to the next
/// is `spread` of a pixel's distance from there. Each channel is the mean of `taps` samples over
/// its third, so wide fringes show no copies.
struct Fringe {
  Vec2 middle;
  float spread = 0;
  int taps = 1;
};

ColorPlanes warped_color(Frame& frame, WarpRow source, const Fringe& fringe);

/// Moves the passes with the colour, wherever the effect has at least half the say.
void warp(Frame& frame, const Blend& blend, WarpRow source, const Fringe& fringe);

}  // namespace ssfx

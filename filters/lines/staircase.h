// Finds the lines that the staircases of an aliased picture stand for (Reshetov 2009,
// "Morphological Antialiasing"; Jimenez and others 2012, "SMAA"). Areas are worked out, not looked
// up.
#pragma once

#include "lib/base/plane.h"

namespace ssfx {

/// How much of each pixel belongs to its neighbour before it, and after it, along one axis.
struct Overlaps {
  Plane before, after;
};

/// `seen` is the picture as the eye sees it. `edges` is above 0 where a pixel differs enough from
/// the one above it, or with `upright`, from the one on its left.
Overlaps find_overlaps(const ColorPlanes& seen, const Plane& edges, bool upright);

}  // namespace ssfx

#pragma once

#include <vector>

#include "lib/base/plane.h"

namespace ssfx {

/// Some renderers multiply depth and position by alpha at a silhouette. Asks the data whether this
/// one did, and if so replaces the planes with ones that are not. Returns whether it did.
bool undo_coverage(std::vector<Plane>& pass, const Plane& alpha);

}  // namespace ssfx

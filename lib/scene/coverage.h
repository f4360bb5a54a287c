#pragma once

#include <vector>

#include "lib/base/plane.h"

namespace ssfx {

/// Some renderers multiply depth and position by alpha at a silhouette. Asks the data whether this
/// one did, and if so replaces the planes with ones that are not. Returns whether it did.
bool undo_coverage(std::vector<Plane>& pass, const Plane& alpha);

/// What becomes of a rim that is blended with the background.
enum class Rim : uint8_t {
  /// A pixel that is mostly surface takes the value of one further in.
  kFilled,
  /// It all becomes background, for those who need only true values.
  kErased,
};

/// A pixel filter blends a pass with the value that marks its background, whether or not there is
/// an alpha to tell by. Asks the data whether this one did, and if so replaces the planes with ones
/// whose background is 0 and whose rims are mended. Returns whether it did.
bool undo_blending(std::vector<Plane>& pass, Rim rim);

}  // namespace ssfx

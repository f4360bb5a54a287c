// Errors as pictures.
#pragma once

#include "lib/base/plane.h"

namespace ssfx {

/// Black where the error is within the tolerance, and from blue through red to white up to the
/// greatest error, on a log scale. Magenta where only one side is a number, or ids differ.
ColorPlanes heat_map(const Plane& errors, double tolerance);

/// The same colours for FLIP's error, from black at 0 to white at 1.
ColorPlanes flip_map(const Plane& errors);

}  // namespace ssfx

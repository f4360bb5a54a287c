#pragma once

#include "lib/base/plane.h"

namespace ssfx {

/// The pixels that hold a NaN or an infinity in any of the planes.
size_t count_non_finite(const ColorPlanes& color);

/// Replaces each such value with the mean of the closest finite ones, or with 0 if none is close.
void mend(ColorPlanes& color);

}  // namespace ssfx

// Moves raw samples, bit for bit, whatever they mean.
#pragma once

#include "lib/base/function_ref.h"
#include "lib/image/image_file.h"

namespace ssfx {

/// A plane over `from`, as seen through `to`. Shared if they are the same, else padded with `fill`.
Plane reframed(const Plane& plane, Box from, Box to, float fill);

/// Fills in, for each pixel of one row of a window, the pixel that it is taken from. All
/// coordinates are the file's.
using SourceRow = FunctionRef<void(Box row, int* source_x, int* source_y)>;

/// Gives a part a new window, and each pixel the samples of its source, or zero where that lies
/// outside the part. The channels named in `skipped` are left to the caller.
void remap_part(Part& part, Box window, SourceRow sources, const Strings& skipped = {});

/// Crops or pads with zero.
void reframe_part(Part& part, Box window);

}  // namespace ssfx

// Moves raw samples, bit for bit, whatever they mean.
#pragma once

#include "lib/base/function_ref.h"
#include "lib/passes/reframe.h"

namespace ssfx {

/// Fills in, for each pixel of one row of a window, the pixel that it is taken from. All
/// coordinates are the file's. Both arrays are padded to whole vectors.
using SourceRow = FunctionRef<void(Box row, int* source_x, int* source_y)>;

/// Gives a part a new window, and each pixel the samples of its source, which is held inside
/// the part. The channels named in `skipped` are left to the caller.
void remap_part(Part& part, Box window, SourceRow sources, const Strings& skipped = {});

}  // namespace ssfx

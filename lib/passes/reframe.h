// Crops and pads raw samples, bit for bit, whatever they mean.
#pragma once

#include "lib/image/image_file.h"
#include "lib/passes/layers.h"

namespace ssfx {

/// A plane over `from`, as seen through `to`. Shared if they are the same, else padded with `fill`.
Plane reframed(const Plane& plane, Box from, Box to, float fill);

/// Crops or pads with zero.
void reframe_part(Part& part, Box window);

/// Repeats the samples of a subsampled channel, so that it has one for each pixel of `window`.
void fill_in_subsampled(Channel& channel, Box window);

/// A channel of a file, as floats over `window`.
Plane read_channel(ImageFile& file, const ChannelRef& ref, Box window, float fill);
/// The same in its own type, padded with zero.
Samples read_samples(ImageFile& file, const ChannelRef& ref, Box window);

}  // namespace ssfx

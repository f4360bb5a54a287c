// Between a deep frame's samples and fragments.
#pragma once

#include "lib/fragments/fragment_list.h"
#include "lib/scene/frame.h"

namespace ssfx {

/// Brings the frame's samples up to date with its colour, and lists them, the hidden ones too. A
/// thick volume is cut into slabs. Pixels of one sample get the fragments of `guessed`.
FragmentList fragments_from_deep(Frame& frame, const FragmentList& guessed);

/// Gives the frame's samples the colours that an effect has left in their fragments.
void store_in_samples(const Fragments& shaded, Frame& frame);

/// Runs an effect that works pixel by pixel on each sample. `shade_row` changes a row in place.
void shade_samples(Frame& frame, FunctionRef<void(ColorPlanes&, int)> shade_row);

/// Any frame's fragments and whole pixels, as samples over `window`.
DeepPixels samples_of(const FragmentList& list, const ColorPlanes& color, const Plane& depth,
                      Box window);

/// Makes the frame the two sets of samples, in their order of depth.
void interleave(const DeepPixels& first, const DeepPixels& second, Frame& frame);

}  // namespace ssfx

#pragma once

#include "lib/scene/frame.h"

namespace ssfx {

/// Gives the frame's colour the blur of an open shutter. `travel` takes each pixel to where it is
/// when the shutter opens, and when it closes.
void blur_by_shutter(Frame& frame, const Motion& travel);

}  // namespace ssfx

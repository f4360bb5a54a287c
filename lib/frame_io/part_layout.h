// Which channels an EXR gets, and in which parts.
#pragma once

#include "lib/scene/frame.h"

namespace ssfx {

/// Leaves the colour and the named roles and layers. What the dropped parts alone said of the whole
/// file moves to the first part that is left. `parts` are the frame's; empty ones stay in place.
void drop_unkept(Frame& frame, const Strings& keep, std::vector<Part>& parts);

/// Renames the colour to R, G, B and A, which every viewer reads.
void name_color_plainly(const Channels& channels, std::vector<Part>& parts);

/// Lossy compression is for colour. Has each part's data stay exact, if need be in a new part.
void protect_data(Frame& frame, std::vector<Part>& parts);

}  // namespace ssfx

// A frame's fragments come from its deep samples, else from its Cryptomatte, else from a guess.
#pragma once

#include "lib/fragments/coverage_ranks.h"
#include "lib/fragments/fragment_list.h"
#include "lib/fragments/silhouettes.h"

namespace ssfx {

/// Those of the vectors that `area` touches. With --raw-edges there are none, unless
/// `needs_edges` asks for the pixels on silhouettes, each wholly of one surface.
Fragments find_fragments(Frame& frame, Box area, const Divider& divider = {},
                         bool needs_edges = false);

/// All of them, one by one. With `ranks`, they are split by that Cryptomatte. The frame may lack
/// depth only then.
FragmentList find_fragment_list(Frame& frame, const CoverageRanks* ranks = nullptr);

/// Whether the frame has deep samples or a Cryptomatte to go by.
bool knows_fragments(Frame& frame);

}  // namespace ssfx

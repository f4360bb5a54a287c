#pragma once

#include "lib/fragments/coverage_ranks.h"
#include "lib/fragments/fragment_list.h"

namespace ssfx {

/// A fragment for each object in a pixel. Cryptomatte has their exact coverage; their depth and
/// colour are carried in from the pixels that each object owns. Where one object hides a part of
/// itself, the fragments are those of `guessed`. `depth` may be empty.
FragmentList fragments_from_cryptomatte(const CoverageRanks& ranks, const ColorPlanes& color,
                                        const Plane& depth, const FragmentList& guessed);

}  // namespace ssfx

// Fragments one by one, as their sources make them.
#pragma once

#include "lib/fragments/fragments.h"
#include "lib/image/deep.h"

namespace ssfx {

/// See MixedRun and MixedPixel for what its members mean.
struct Fragment {
  Pixel color;
  float share = 0, opacity = 0, depth = 0;
  int offset = 0, inner = 0;
  /// Its Cryptomatte id, or its deep sample's.
  uint32_t object = 0;
  /// How much --select takes it.
  float weight = 1;
};

/// A row for each of the frame's. A pixel that is whole has no fragments.
struct FragmentList {
  int width = 0;
  std::vector<RaggedRow<Fragment>> rows;
  bool is_deep = false;
};

/// Calls `add(x, y, fragments)` for each pixel, to append its fragments.
FragmentList list_fragments(Box bounds, FunctionRef<void(int, int, std::vector<Fragment>&)> add);
FragmentList listed(const Fragments& guessed, const Plane& depth);
/// Those in the vectors that `area` touches.
Fragments pack_fragments(const FragmentList& list, Box area);

}  // namespace ssfx

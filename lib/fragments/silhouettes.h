// Colour is anti-aliased and depth is not. Where nothing better is known, this finds the pixels
// that show two surfaces, and splits each into a near and a far fragment.
#pragma once

#include "lib/fragments/fragments.h"

namespace ssfx {

/// A second surface, for an effect that is linear in colour and treats alike all depths on one side
/// of it, beyond `reach`. Splitting a pixel changes nothing there unless this passes between.
struct Divider {
  /// With extended rows. Empty if all silhouettes count.
  Plane depth;
  float reach = 0;
};

/// Those of the vectors that `area` touches. With `raw`, each pixel wholly belongs to the surface
/// that its depth is from.
Fragments guess_fragments(const ColorPlanes& color, const Plane& depth, Box area, bool raw = false,
                          const Divider& divider = {});

}  // namespace ssfx

// A lens and a shutter both see around the edges of things. This peels a frame into what is in
// front, and a guess at what lies just behind it.
#pragma once

#include <vector>

#include "lib/base/function_ref.h"
#include "lib/scene/frame.h"

namespace ssfx {

struct DepthLayer {
  /// As if the surface filled the pixel. An opaque frame's layers may go without alpha.
  ColorPlanes color;
  /// What the effect wants to know of the surface. The first is its level: greater is nearer.
  std::vector<Plane> values;

  /// How much it hides of the layers behind. Empty for the last, which hides all.
  Plane opacity;

  const Plane& level() const { return values[0]; }
};

/// From the front: at least two, and four of a deep frame. Behind the first, the
/// level is minus infinity and the rest undefined where nothing is known.
using DepthLayers = std::vector<DepthLayer>;

/// How many pixels behind a surface's edge another may come into view. Each is given as an offset
/// into the planes of `values`. Negative if the two need not be told apart.
using Reach = FunctionRef<float(ptrdiff_t front, ptrdiff_t back)>;

/// `color` and `values` become the front layer's, and are changed. Surfaces whose levels differ by
/// less than `gap` count as one. `level_of` gives the level of a depth, as `values[0]` has it. A
/// frame with Cryptomatte gets `known_layers`.
DepthLayers peel(Frame& frame, ColorPlanes color, const std::vector<Plane>& values, float gap,
                 Reach reach, FunctionRef<float(float)> level_of, size_t known_layers);

}  // namespace ssfx

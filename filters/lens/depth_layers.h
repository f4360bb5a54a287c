// A lens and a shutter both see around the edges of things. This peels a frame into what is in
// front, and a guess at what lies just behind it.
#pragma once

#include <vector>

#include "lib/base/function_ref.h"
#include "lib/scene/frame.h"

namespace ssfx {

struct DepthLayer {
  /// As if the surface filled the pixel.
  ColorPlanes color;
  /// What the effect wants to know of the surface. The first is its level: greater is nearer.
  std::vector<Plane> values;

  const Plane& level() const { return values[0]; }
};

struct DepthLayers {
  DepthLayer front;
  /// Its level is minus infinity, and the rest undefined, where nothing is known of it.
  DepthLayer back;
  /// The part of each pixel that the front covers.
  Plane share;
};

/// How many pixels behind a surface's edge another may come into view. Each is given as an offset
/// into the planes of `values`. Negative if the two need not be told apart.
using Reach = FunctionRef<float(ptrdiff_t front, ptrdiff_t back)>;

/// `color` becomes the front layer's, and is changed. Surfaces whose levels differ by less than
/// `gap` count as one.
DepthLayers peel(Frame& frame, ColorPlanes color, const std::vector<Plane>& values, float gap,
                 Reach reach);

}  // namespace ssfx

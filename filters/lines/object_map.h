#pragma once

#include "lib/chain/matte.h"

namespace ssfx {

/// Which object each pixel belongs to once fur and leaves are smoothed over, so that each has one
/// contour. All planes have extended rows.
struct ObjectMap {
  /// By the frame's Cryptomatte. Throws a FrameError if it has neither that nor an id pass.
  static ObjectMap of_objects(Frame& frame);
  /// 1 for what is selected, and 0 for the rest.
  static ObjectMap of_selection(const Plane& coverage);

  /// Equal within an object.
  Plane labels;
  /// How much of the pixel that object has against the next one: 0.5 on the contour, up to 1.
  Plane shares;
  /// The object's depth there. Empty if the frame has none, or for a selection.
  Plane depth;

  /// The offset to a touching pixel of another object, or 0.
  ptrdiff_t other_object(int x, int y) const;
};

}  // namespace ssfx

// Tells two renders that differ only by Monte Carlo noise from two that show different things.
#pragma once

#include "lib/base/plane.h"

namespace ssfx {

struct NoiseVerdict {
  /// The strongest evidence of a change in any window, in standard deviations, and the most that
  /// noise alone reaches in a frame of this size.
  float score = 0, limit = 0;
  /// It holds the windows with about that score. Empty if there is no change.
  Box where;

  bool is_change() const { return score > limit; }
};

/// Takes linear, premultiplied colour.
NoiseVerdict judge_noise(const ColorPlanes& expected, const ColorPlanes& actual);

}  // namespace ssfx

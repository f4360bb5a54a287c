#pragma once

#include <vector>

#include "lib/base/geometry.h"

namespace ssfx {

/// The shape that a point out of focus takes.
struct Aperture {
  /// Fewer than three is round.
  int blades = 0;
  /// In radians.
  float rotation = 0;
  float pixel_aspect = 1;
};

/// An aperture at one size, as the weights of a filter.
struct ApertureKernel {
  /// A negative radius turns it half round, as the near side of the focus does.
  ApertureKernel(const Aperture& aperture, float radius);

  struct Weight {
    int dx = 0, dy = 0;
    float value = 0;
  };
  std::vector<Weight> weights;
  /// Whether they apply to the running sums of each column. Only the kernel's rim then has any, so
  /// the cost grows with the radius and not with its square.
  bool on_sums = false;
  /// No weight lies further out.
  int reach_x = 0, reach_y = 0;
};

}  // namespace ssfx

#pragma once

#include <vector>

#include "lib/base/geometry.h"
#include "lib/base/plane.h"

namespace ssfx {

/// The shape that a point out of focus takes.
struct Aperture {
  /// Fewer than three is round.
  int blades = 0;
  /// In radians.
  float rotation = 0;
  float pixel_aspect = 1;
  /// How many times narrower than tall it is.
  float squeeze = 1;
  /// How much light each part lets through, as a highlight behind the focus shows it. It takes the
  /// place of the blades.
  Plane image;
  /// How much of its width the lens's barrel cuts off at a corner of the picture.
  float cat_eye = 0;

  bool is_round() const { return blades < 3 && !image && cat_eye == 0; }
};

/// An aperture at one size, as the weights of a filter.
struct ApertureKernel {
  /// A negative radius turns it half round, as the near side of the focus does.
  /// `place` runs from the picture's centre, and is 1 long at a corner.
  ApertureKernel(const Aperture& aperture, float radius, Vec2 place = {}, Vec2 step = {});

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

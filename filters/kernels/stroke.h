// Draws round dots into a mask, for lines of any width.
#if defined(SSFX_FILTERS_KERNELS_STROKE_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_KERNELS_STROKE_H
#undef SSFX_FILTERS_KERNELS_STROKE_H
#else
#define SSFX_FILTERS_KERNELS_STROKE_H
#endif

#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

/// A disc whose edge fades from `radius` to one pixel further out.
struct Dot {
  int x = 0;
  float radius = 0, opacity = 1;
  /// It is drawn only where depth is greater than this.
  float depth = 0;
  /// Nor is it drawn on the pixels that have this label.
  float label = 0;
};

/// The greatest cover that any dot gives each pixel. `dots` holds those of each row. Without
/// `depth`, nothing hides them.
inline Plane draw_dots(const std::vector<std::vector<Dot>>& dots, Box bounds, float pixel_aspect,
                       const Plane& depth = {}, const Plane& labels = {}) {
  float widest = 0;
  for (const auto& row : dots) {
    for (const Dot& dot : row) widest = std::max(widest, dot.radius);
  }
  const int reach = ceil_int((widest + 1) * pixel_aspect);
  Plane mask(bounds.width, bounds.height, 0);
  for_each_row(bounds.height, [&](int y) {
    for (int from = std::max(y - reach, 0); from < std::min(y + reach + 1, bounds.height); ++from) {
      const float down = square(static_cast<float>(y - from) / pixel_aspect);
      for (const Dot& dot : dots[from]) {
        if (dot.radius <= -1 || square(dot.radius + 1) <= down) continue;
        const int half = floor_int(std::sqrt(square(dot.radius + 1) - down));
        const int end = std::min(dot.x + half + 1, bounds.width);
        for (int x = std::max(dot.x - half, 0) / kLanes * kLanes; x < end; x += kLanes) {
          const Floats distance = sqrt(sqr(counting_from(static_cast<float>(x - dot.x))) + down);
          Floats cover = sat(dot.radius + 1 - distance) * dot.opacity;
          if (depth) cover = select(load(depth, x, y) > dot.depth, cover, 0);
          if (labels) cover = select(load(labels, x, y) == dot.label, 0, cover);
          store(max(load(mask, x, y), cover), mask.row(y) + x);
        }
      }
    }
  });
  return mask;
}

SSFX_SIMD_END

#endif

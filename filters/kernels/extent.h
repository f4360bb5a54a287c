#if defined(SSFX_FILTERS_KERNELS_EXTENT_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_KERNELS_EXTENT_H
#undef SSFX_FILTERS_KERNELS_EXTENT_H
#else
#define SSFX_FILTERS_KERNELS_EXTENT_H
#endif

#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

/// The bounds of the pixels that have any colour or alpha, or with `depth`, any surface.
inline Box extent_of(const ColorPlanes& color, const Plane& depth) {
  const int width = color[0].width();
  std::vector<Box> rows(color[0].height());
  for_each_row(color[0].height(), [&](int y) {
    const auto held = [&](int x) {
      const Rgba c = load_rgba(color, x, y);
      const Bools shows = abs(c.rgb.x) + abs(c.rgb.y) + abs(c.rgb.z) + abs(c.a) > 0;
      return lane_bits((depth ? shows | is_finite(load(depth, x, y)) : shows) &
                       first_lanes(width - x));
    };
    int left = 0;
    int right = round_up(width, kLanes) - kLanes;
    while (left <= right && held(left) == 0) left += kLanes;
    if (left > right) return;
    while (held(right) == 0) right -= kLanes;
    rows[y] = Box::between(left + std::countr_zero(held(left)), y,
                           right + static_cast<int>(std::bit_width(held(right))), y + 1);
  });
  Box extent;
  for (const Box row : rows) extent = hull(extent, row);
  return extent;
}

SSFX_SIMD_END

#endif

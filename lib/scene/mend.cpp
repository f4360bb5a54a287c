#include "lib/scene/mend.h"

#include <atomic>
#include <bit>

#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

size_t count_non_finite(const ColorPlanes& color) {
  std::atomic<size_t> count = 0;
  for_each_vector(color[0].bounds(), [&](int x, int y) {
    const Rgba c = load_rgba(color, x, y);
    const Bools bad =
        !(is_finite(c.rgb.x) & is_finite(c.rgb.y) & is_finite(c.rgb.z) & is_finite(c.a));
    if (any(bad)) count += std::popcount(lane_bits(bad & first_lanes(color[0].width() - x)));
  });
  return count;
}

void mend(ColorPlanes& color) {
  constexpr int kMostReach = 3;
  const auto from_neighbours = [](const Plane& plane, int x, int y) {
    for (int reach = 1; reach <= kMostReach; ++reach) {
      const Box around = intersection(plane.bounds(), Box{x, y, 1, 1}.grown(reach, reach));
      double sum = 0;
      int count = 0;
      for (int i = 0; i < around.width * around.height; ++i) {
        const float value = plane.at(around.x + i % around.width, around.y + i / around.width);
        if (!std::isfinite(value)) continue;
        sum += value;
        ++count;
      }
      if (count > 0) return static_cast<float>(sum / count);
    }
    return 0.0F;
  };
  for (Plane& plane : color) {
    const Plane before = plane.clone();
    for_each_row(plane.height(), [&](int y) {
      for (int x = 0; x < plane.width(); ++x) {
        if (!std::isfinite(before.at(x, y))) plane.at(x, y) = from_neighbours(before, x, y);
      }
    });
  }
}

SSFX_SIMD_END

SSFX_EXPORT(size_t, count_non_finite, (const ColorPlanes& color), (color))
SSFX_EXPORT(void, mend, (ColorPlanes & color), (color))

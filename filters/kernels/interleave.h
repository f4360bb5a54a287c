// Interleaved sampling (Keller and Heidrich 2001): the sixteen pixels of a block each take a
// sixteenth of a march's samples, and a filter that keeps to one surface adds them up.
#if defined(SSFX_FILTERS_KERNELS_INTERLEAVE_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_KERNELS_INTERLEAVE_H
#undef SSFX_FILTERS_KERNELS_INTERLEAVE_H
#else
#define SSFX_FILTERS_KERNELS_INTERLEAVE_H
#endif

#include "filters/effect.h"

SSFX_SIMD_BEGIN

/// Each of 16 even steps of 0..1, once in any block of 4x4 pixels.
inline float interleaved_step(int x, int y) {
  constexpr float kBayer[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
  return (kBayer[y % 4][x % 4] + 0.5F) / 16;
}
SSFX_INLINE Floats interleaved_offset(int x, int y) {
  float lanes[kLanes];
  for (int lane = 0; lane < kLanes; ++lane) lanes[lane] = interleaved_step(x + lane, y);
  return load(lanes);
}

/// The mean over each pixel's block, of the pixels that lie in its plane.
inline Plane gather_interleaved(Plane values, const Plane& nearness) {
  for (const int across : {1, 0}) {
    values.extend_rows();
    values = compute_plane(values.bounds(), [&](int x, int y) {
      const auto at = [&](const Plane& plane, int i) {
        return load_near(plane, x + i * across, y + i * (1 - across));
      };
      const Floats here = at(nearness, 0);
      const Floats slope = minmod(at(nearness, 1) - here, here - at(nearness, -1));
      const auto fits = [&](int i) {
        return abs(at(nearness, i) - here - slope * static_cast<float>(i)) <= 0.03F * here;
      };
      Floats sum = at(values, 0);
      Floats count = 1;
      // Pixels four apart have the same samples, so either stands in for the other.
      for (int i = 1; i <= 3; ++i) {
        const Floats after = select(fits(i), static_cast<float>((4 - i) * (4 - i)), 0);
        const Floats before = select(fits(i - 4), static_cast<float>(i * i), 0);
        sum += (at(values, i) * after + at(values, i - 4) * before) / max(after + before, 1);
        count += min(after + before, 1);
      }
      return sum / count;
    });
  }
  return values;
}

SSFX_SIMD_END

#endif

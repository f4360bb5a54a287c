// The inner loop of every linear filter here.
#if defined(SSFX_SIMD_TAPS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_SIMD_TAPS_H
#undef SSFX_SIMD_TAPS_H
#else
#define SSFX_SIMD_TAPS_H
#endif

#include <span>
#include <vector>

#include "lib/simd/floats.h"

SSFX_SIMD_BEGIN

struct Tap {
  /// In floats.
  ptrdiff_t offset;
  float weight;
};

/// `out[x]` becomes the sum of `weight * source[x + offset]`, in whole vectors.
inline void apply_taps(const float* source, std::span<const Tap> taps, float* out, int width) {
  int x = 0;
  // Several sums at once hide the latency of each.
  const auto sweep = [&]<int kVectors>() {
    for (; x + (kVectors - 1) * kLanes < width; x += kVectors * kLanes) {
      Floats sums[kVectors];
      for (Floats& sum : sums) sum = 0;
      for (const Tap& tap : taps) {
        const float* from = source + x + tap.offset;
        for (ptrdiff_t i = 0; i < kVectors; ++i) sums[i] += load(from + i * kLanes) * tap.weight;
      }
      for (ptrdiff_t i = 0; i < kVectors; ++i) store(sums[i], out + x + i * kLanes);
    }
  };
  sweep.template operator()<8>();
  sweep.template operator()<4>();
  sweep.template operator()<2>();
  sweep.template operator()<1>();
}

/// A tap on a row of the plane, counted from row 0 and clamped.
SSFX_INLINE Tap row_tap(const Plane& plane, int y, float weight) {
  return {plane.clamped_row(y) - plane.row(0), weight};
}

/// Repeats a row's ends `reach` floats outward.
inline void extend(float* row, int width, int reach) {
  std::fill_n(row - reach, reach, row[0]);
  std::fill_n(row + width, reach, row[width - 1]);
}

SSFX_SIMD_END

#endif

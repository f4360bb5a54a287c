// What happens to every effect's result: it is made finite, and blended by --mix and --mask.
#if defined(SSFX_FILTERS_RUNTIME_FINISH_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_RUNTIME_FINISH_H
#undef SSFX_FILTERS_RUNTIME_FINISH_H
#else
#define SSFX_FILTERS_RUNTIME_FINISH_H
#endif

#include "lib/chain/blend.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

SSFX_INLINE Floats amount_at(const Blend& blend, int x, int y) {
  return blend.mask ? blend.mix * load(blend.mask, x, y) : blend.mix;
}

SSFX_INLINE Rgba made_finite(const Rgba& c) {
  if (all(is_finite(c.rgb.x + c.rgb.y + c.rgb.z + c.a))) [[likely]]
    return c;
  const auto finite = [](Floats v) {
    return select(is_finite(v), v, select(v == v, copy_sign(1e30F, v), 0));
  };
  return {each(c.rgb, finite), finite(c.a)};
}

/// Keeps the input's bits where the amount is 0.
SSFX_INLINE Rgba mixed_in(const Rgba& input, const Rgba& result, Floats amount) {
  return select(amount == 0, input, input * (1 - amount) + result * amount);
}

/// Leaves a colour in one fragment of a run's mixed pixels.
[[gnu::noinline]] inline void keep_color(const Rgba& color, const MixedRun& run, int fragment) {
  int channel = 0;
  for (const Floats values : {color.rgb.x, color.rgb.y, color.rgb.z, color.a}) {
    float lanes[kLanes];
    store(values, lanes);
    float* to = run.color(fragment, channel++);
    for (unsigned left = run.lanes; left != 0; left &= left - 1)
      *to++ = lanes[std::countr_zero(left)];
  }
}

/// An effect's result as it is stored: finite, and blended with its input.
SSFX_INLINE Rgba finished(const Rgba& input, Rgba result, const Blend& blend, int x, int y) {
  result = made_finite(result);
  if (blend.is_whole()) return result;
  return mixed_in(input, result, amount_at(blend, x, y));
}

/// Blends the colour, in place, with what it was `before`.
inline void blend_with(const ColorPlanes& before, const Blend& blend, ColorPlanes& color) {
  for_each_vector(color[0].bounds(), [&](int x, int y) {
    store_rgba(finished(load_rgba(before, x, y), load_rgba(color, x, y), blend, x, y), color, x, y);
  });
}

SSFX_SIMD_END

#endif

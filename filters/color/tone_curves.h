// Tone curves, from scene-linear to display-linear Rec.709.
#if defined(SSFX_FILTERS_COLOR_TONE_CURVES_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_COLOR_TONE_CURVES_H
#undef SSFX_FILTERS_COLOR_TONE_CURVES_H
#else
#define SSFX_FILTERS_COLOR_TONE_CURVES_H
#endif

#include "lib/simd/floats3.h"

SSFX_SIMD_BEGIN

SSFX_INLINE Floats reinhard(Floats x) { return x / (1 + x); }

/// Narkowicz 2016, "ACES Filmic Tone Mapping Curve".
SSFX_INLINE Floats aces(Floats x) {
  return sat(x * (2.51F * x + 0.03F) / (x * (2.43F * x + 0.59F) + 0.14F));
}

/// Hill's fit to the ACES reference and sRGB output transforms (Baking Lab, 2016).
SSFX_INLINE Floats3 aces_hill(Floats3 c) {
  constexpr Mat3 kIn{{0.59719F, 0.35458F, 0.04823F},
                     {0.07600F, 0.90834F, 0.01566F},
                     {0.02840F, 0.13383F, 0.83777F}};
  constexpr Mat3 kOut{{1.60475F, -0.53108F, -0.07367F},
                      {-0.10208F, 1.10813F, -0.00605F},
                      {-0.00327F, -0.07276F, 1.07602F}};
  const Floats3 fitted = each(kIn * c, [](Floats x) {
    return (x * (x + 0.0245786F) - 0.000090537F) / (x * (0.983729F * x + 0.4329510F) + 0.238081F);
  });
  return each(kOut * fitted, sat);
}

/// Sobotka's AgX, with the polynomial of Wrensch 2023, "Minimal AgX Implementation".
SSFX_INLINE Floats3 agx(Floats3 c) {
  constexpr Mat3 kInset{{0.842479062F, 0.078433600F, 0.079223745F},
                        {0.042328242F, 0.878468636F, 0.079166127F},
                        {0.042375655F, 0.078433600F, 0.879142974F}};
  constexpr Mat3 kOutset = inverse(kInset);
  constexpr float kLeastStop = -12.47393F;
  constexpr float kMostStop = 4.026069F;
  const Floats3 encoded = each(kInset * c, [](Floats linear) {
    const Floats stops = log(max(linear, 1e-10F)) * std::numbers::log2e_v<float>;
    const Floats x = sat((stops - kLeastStop) * (1 / (kMostStop - kLeastStop)));
    Floats sum = 15.5F;
    for (const float term : {-40.14F, 31.96F, -6.868F, 0.4298F, 0.1191F, -0.00232F})
      sum = sum * x + term;
    return sum;
  });
  return each(kOutset * encoded, [](Floats x) { return pow(sat(x), 2.2F); });
}

/// Khronos PBR Neutral (2024).
SSFX_INLINE Floats3 neutral(Floats3 c) {
  constexpr float kShoulder = 0.76F;
  constexpr float kRoom = 1 - kShoulder;
  constexpr float kDesaturation = 0.15F;
  const Floats darkest = least(c);
  c = c - splat(select(darkest < 0.08F, darkest - 6.25F * sqr(darkest), 0.04F));
  const Floats peak = greatest(c);
  const Floats new_peak = 1 - kRoom * kRoom / (peak + kRoom - kShoulder);
  const Floats whiten = 1 - 1 / (kDesaturation * (peak - new_peak) + 1);
  return select(peak < kShoulder, c, lerp(c * (new_peak / peak), splat(new_peak), whiten));
}

/// Uchimura 2017, "HDR Theory and Practice": a toe, a straight section and a shoulder.
struct GtCurve {
  float peak, contrast, linear_start, linear_length, toe, pedestal;

  SSFX_INLINE Floats operator()(Floats x) const {
    const float length = (peak - linear_start) * linear_length / contrast;
    const float shoulder_start = linear_start + length;
    const float room = std::max(peak - (linear_start + contrast * length), 1e-12F);
    const Floats line = linear_start + contrast * (x - linear_start);
    Floats y = line;
    if (any(x < linear_start)) {
      const Floats t = min(x * (1 / linear_start), 1);
      y = select(x < linear_start,
                 lerp(linear_start * pow(t, toe) + pedestal, line, t * t * (3 - 2 * t)), y);
    }
    if (all(x < shoulder_start)) return y;
    return select(x < shoulder_start, y,
                  peak - room * exp((shoulder_start - x) * (contrast / room)));
  }
};

SSFX_SIMD_END

#endif

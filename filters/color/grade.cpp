#include "filters/effect.h"

SSFX_SIMD_BEGIN

/// Turns HSV's hue by a part of the circle, keeping saturation and value.
SSFX_INLINE Floats3 turn_hue(Floats3 c, float turn) {
  const Floats value = greatest(c);
  const Floats chroma = value - least(c);
  const Floats inverse = 1 / max(chroma, 1e-30F);
  const Floats sixths =
      select(c.x == value, (c.y - c.z) * inverse,
             select(c.y == value, 2 + (c.z - c.x) * inverse, 4 + (c.x - c.y) * inverse));
  return each(Floats3(5, 3, 1), [&](Floats start) {
    const Floats k = 6 * fract((start + sixths) * (1.0F / 6) + turn);
    return value - chroma * sat(min(k, 4 - k));
  });
}

/// Negative values pass as they are, as in an unclamped ASC CDL.
SSFX_INLINE Floats3 raised(Floats3 c, Vec3 power) {
  const auto one = [](Floats x, float p) { return p == 1 ? x : select(x > 0, pow(x, p), x); };
  return {one(c.x, power.x), one(c.y, power.y), one(c.z, power.z)};
}

struct Grade : Effect {
  static constexpr About kAbout{
      .name = "grade",
      .summary = "Exposure, white balance, saturation, contrast and ASC CDL",
      .example = "--temperature 0.4 --saturation 1.3 --contrast 1.2",
      .details =
          "The options act in the order listed, and their defaults change no bit. Saturation "
          "is `lerp(luma, c, s)`, contrast `pivot (c / pivot)^k`, linear contrast "
          "`lerp(0.5, c, k)`, then `gain (c + lift (1 - c))^(1 / gamma)` and "
          "`(slope c + offset)^power`. Powers leave negative values as they are."};

  static constexpr Range kPower{0.01F, 100};
  static constexpr Range kShift{-1e6F, 1e6F};
  const float exposure =
      option.number("exposure", 0, kStops, "Brightens or darkens, as a camera's exposure does");
  const float temperature = option.number("temperature", 0, {-4, 4, "stops"},
                                          "White balance: above 0 is warmer, below 0 cooler");
  const float tint = option.number("tint", 0, {-4, 4, "stops"},
                                   "White balance: above 0 is more magenta, below 0 more green");
  const float brightness = option.number("brightness", 1, kFactor, "Multiplies all channels alike");
  const float hue = option.number("hue", 0, kAngle, "Rotates all hues around the colour wheel");
  const float saturation =
      option.number("saturation", 1, {0, 100}, "How strong the colours are; 0 is grey");
  const float contrast = option.number(
      "contrast", 1, {0, 100}, "Contrast for scene-linear colour; the pivot's brightness stays");
  const float pivot = option.number("pivot", 0.18F, {1e-6F, 1e6F},
                                    "The brightness that --contrast leaves as it is");
  const float linear_contrast =
      option.number("linear-contrast", 1, {0, 100}, "Contrast around 0.5, for use after tonemap");
  const Vec3 lift = option.color("lift", grey(0), "Raises black and keeps white", kShift);
  const Vec3 gamma = option.color("gamma", grey(1), "Above 1, brightens the midtones", kPower);
  const Vec3 gain =
      option.color("gain", grey(1), "Multiplies each channel, which scales the highlights");
  const Vec3 slope = option.color("slope", grey(1), "ASC CDL slope");
  const Vec3 offset = option.color("offset", grey(0), "ASC CDL offset", kShift);
  const Vec3 power = option.color("power", grey(1), "ASC CDL power", kPower);

  Vec3 luma, scale;
  /// Without curves and offsets, alpha makes no difference and is not divided out.
  const bool curved = contrast != 1 || linear_contrast != 1 || lift != grey(0) ||
                      gamma != grey(1) || offset != grey(0) || power != grey(1);

  void check() const { option.only("pivot", option.given("contrast"), "with --contrast"); }

  void prepare(Frame& frame) {
    luma = frame.color_space().luma;
    const Vec3 balance{std::exp2(temperature / 2), std::exp2(-tint), std::exp2(-temperature / 2)};
    scale = (balance == grey(1) ? balance : balance / dot(balance, luma)) * std::exp2(exposure) *
            brightness;
  }

  Floats3 curves(Floats3 c) const {
    if (contrast != 1) c = raised(c * (1 / pivot), grey(contrast)) * pivot;
    if (linear_contrast != 1) c = lerp(Floats3(grey(0.5F)), c, linear_contrast);
    if (lift != grey(0)) c = c + (grey(1) - c) * lift;
    c = raised(c, {1 / gamma.x, 1 / gamma.y, 1 / gamma.z});
    return raised(c * (gain * slope) + offset, power);
  }

  Rgba shade(const Rgba& c, const At& /*at*/) const {
    Floats3 rgb = c.rgb * scale;
    if (hue != 0) rgb = turn_hue(rgb, hue / 360);
    if (saturation != 1) rgb = lerp(splat(dot(rgb, luma)), rgb, saturation);
    if (!curved) return {rgb * (gain * slope), c.a};
    return through_curve({rgb, c.a}, [&](Floats3 own) { return curves(own); });
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Grade)

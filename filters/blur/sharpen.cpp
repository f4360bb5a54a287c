#include "filters/effect.h"

SSFX_SIMD_BEGIN

struct Sharpen : Effect {
  static constexpr About kAbout{
      .name = "sharpen",
      .scope = Scope::kFrame,
      .summary = "Contrast-adaptive sharpening, which leaves no halo around highlights",
      .example = "--amount 1.5",
      .details =
          "It brings out soft detail and leaves hard edges alone, after AMD's FidelityFX CAS: "
          "`c + 2 * amount * e^(1/4) * (c - mean of the 4 neighbours)`, where `e` is the darkest "
          "of the 3x3 pixels over the "
          "brightest. The result stays within their range, widened by `e^4 / 2` of it.",
      .selecting = Selecting::kAsMask};

  const float amount = option.number("amount", 1, {0, 10}, "How strongly it sharpens");

  SSFX_INLINE Floats sharpened(const Plane& plane, int x, int y) const {
    const auto at = [&](int dx, int dy) { return load_near(plane, x + dx, y + dy); };
    const Floats c = at(0, 0);
    Floats low = c;
    Floats high = c;
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i) {
      low = min(low, at(i % 3 - 1, i / 3 - 1));
      high = max(high, at(i % 3 - 1, i / 3 - 1));
    }
    const Floats evenness = max(low, 0) / max(high, 1e-20F);
    const Floats detail = c - ((at(-1, 0) + at(1, 0)) + (at(0, -1) + at(0, 1))) / 4;
    const Floats slack = (high - low) * sqr(sqr(evenness)) / 2;
    return clamp(c + 2 * amount * square(option.pixel_scale()) * sqrt(sqrt(evenness)) * detail,
                 low - slack, high + slack);
  }

  void apply(Frame& frame) const {
    for (Plane& plane : std::span(frame.edit_color()).first<3>()) {
      plane.extend_rows();
      plane = compute_plane(frame.bounds(), [&](int x, int y) { return sharpened(plane, x, y); });
    }
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Sharpen)

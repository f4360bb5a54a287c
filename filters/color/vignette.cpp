#include "filters/effect.h"

SSFX_SIMD_BEGIN

struct Vignette : Effect {
  static constexpr About kAbout{
      .name = "vignette",
      .summary = "Darkens toward the corners",
      .example = "--amount 0.85",
      .details =
          "It draws the eye to the middle of the picture: `lerp(c, color, amount * "
          "smoothstep(radius, radius + softness, r))`, where `r` is "
          "0 at the centre and 1 at a corner of the picture."};

  const float amount = option.number("amount", 0.5F, kShare, "How dark the corners get");
  const Vec2 center = *option.point("center", Vec2{0.5F, 0.5F}, "The point that stays brightest");
  const float radius = option.number("radius", 0.3F, {0, 10, "half diagonals"},
                                     "Where darkening starts: 0 is the centre, 1 a corner");
  const float softness = option.number("softness", 0.7F, {0.001F, 10, "half diagonals"},
                                       "The width of the falloff, in the units of --radius");
  const Vec3 color = option.color("color", grey(0), "What the corners turn to");

  Vec2 middle, scale;

  void prepare(Frame& frame) {
    const Screen screen = frame.measured_screen();
    middle = screen.to_pixel(center);
    scale = screen.to_half_diagonals();
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats r = length((at.pixel() - middle) * scale);
    return veil(c, color, amount * smoothstep(radius, radius + softness, r));
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Vignette)

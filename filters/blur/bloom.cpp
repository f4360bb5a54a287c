#include "filters/blur/blur_options.h"
#include "filters/effect.h"
#include "lib/chain/isolation.h"

SSFX_SIMD_BEGIN

struct Bloom : Effect {
  static constexpr About kAbout{
      .name = "bloom",
      .scope = Scope::kFrame,
      .summary = "A glow around what is bright",
      .example = "--threshold 0.8 --intensity 1 --levels 4",
      .details =
          "It makes lamps and highlights look bright, as a real lens does: `c + intensity * tint * "
          "blur(c * sat(luma - threshold))`. Glow that spills onto "
          "transparency raises alpha.",
      .selecting = Selecting::kOwnWay};

  const float threshold = option.number("threshold", 1, kFactor, "The luma at which glow starts");
  const float intensity = option.number("intensity", 0.5F, kFactor, "The glow's strength");
  const Vec3 tint = option.color("tint", grey(1), "Tints the glow");
  const BlurOptions blur{option, "dual|gaussian"};

  Planes<3> glow;

  void check() const { blur.check(); }

  void prepare(Frame& frame) {
    const ColorPlanes color = selection ? selected_color(frame, *selection) : frame.color();
    const Vec3 luma = frame.color_space().luma;
    glow = compute_planes(frame.bounds(), [&](int x, int y) {
      const Floats3 c = load3(color, x, y);
      return c * sat(dot(c, luma) - threshold);
    });
    for (Plane& plane : glow) plane = blur.blurred(plane, frame.measured_screen().pixel_aspect);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    return add_glow(c, at.here(glow) * (tint * intensity));
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Bloom)

#include "filters/effect.h"

SSFX_SIMD_BEGIN

struct Scan : Effect {
  static constexpr About kAbout{
      .name = "scan",
      .scope = Scope::kSurfaces,
      .summary = "A band of colour at one depth",
      .needs = "depth",
      .example = "--depth 8.2 --width 0.8",
      .details =
          "It makes a scanner sweep, or marks one distance: `lerp(color, c, sat(abs(z - depth) / "
          "(width / 2)))`. Keyframe `--depth` to sweep it."};

  const float middle = option.number("depth", 8, kDistance, "The band's middle");
  const float width = option.number("width", 1, kExtent, "The band's width");
  const Vec3 color = option.color("color", {0.1F, 1.2F, 2}, "The band's colour");

  Plane depth;

  void prepare(Frame& frame) { depth = frame.depth(); }

  Rgba shade(const Rgba& c, const At& at) const {
    return veil(c, color, closeness(at.depth(depth), middle, width));
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Scan)

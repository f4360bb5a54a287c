#include "filters/air/shell.h"

SSFX_SIMD_BEGIN

struct Intersect : Effect {
  static constexpr About kAbout{
      .name = "intersect",
      .scope = Scope::kSurfaces,
      .summary = "A line of colour where another surface cuts the scene",
      .needs = "depth",
      .example = "--sphere 0,3,0.5,3.2 --width 0.5",
      .details =
          "It shows where a shield or a shock wave touches the scene: `lerp(color, c, sat(abs(its "
          "z - z) / (width / 2)))`. Both faces of a sphere count, and "
          "it needs the camera's place in the world."};

  Shell shell{option};
  const float width = option.number("width", 0.5F, kExtent, "The line's width, in depth");
  const Vec3 color = option.color("color", {2, 0.9F, 0.15F}, "The line's colour");

  Plane depth;

  void check() const { shell.check(); }

  void fit(Frame& frame) {
    depth = frame.depth();
    shaded_area = shell.place(frame, false);
    divider = shell.divider(width / 2);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats z = at.depth(depth);
    return veil(c, color, shell.greatest_of(at, [&](Floats its_z, Floats /*facing*/) {
      return closeness(z, its_z, width);
    }));
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Intersect)

#include "filters/air/shell.h"

SSFX_SIMD_BEGIN

struct ForceField : Effect {
  static constexpr About kAbout{
      .name = "force-field",
      .scope = Scope::kSurfaces,
      .summary = "A see-through shell that glows at its rim and where it meets the scene",
      .needs = "depth,camera",
      .example = "--sphere 0.1,0.9,0.5,1.6",
      .details =
          "It draws an energy shield: `c + color * max(rim, meeting)`. The rim is `(1 - "
          "abs(N.V))^rim-power` where the shell "
          "is in front, and `meeting` is `1 - sat(abs(its z - z) / (width / 2))`."};

  Shell shell{option};
  const Vec3 color = option.color("color", {0.15F, 0.9F, 2}, "The glow's colour");
  const float rim_power = option.number("rim-power", 2, {0.01F, 100}, "Higher gives a thinner rim");
  const float width = option.number("width", 0.6F, kExtent,
                                    "The width of the glow where the shell meets the scene");

  Plane depth;

  void check() const { shell.check(); }

  void fit(Frame& frame) {
    depth = frame.depth();
    shaded_area = shell.place(frame, true);
    divider = shell.divider(width / 2);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats z = at.depth(depth);
    const Floats glow = shell.greatest_of(at, [&](Floats its_z, Floats facing) {
      const Floats rim = rim_power == 2 ? sqr(max(1 - facing, 0)) : pow(1 - facing, rim_power);
      return max(select(its_z <= z, rim, 0), closeness(z, its_z, width));
    });
    return add_glow(c, Floats3(color) * glow);
  }
};

SSFX_SIMD_END

SSFX_EFFECT(ForceField)

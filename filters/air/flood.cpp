#include "filters/air/water.h"
#include "filters/kernels/world.h"

SSFX_SIMD_BEGIN

struct Flood : Effect {
  static constexpr About kAbout{
      .name = "flood",
      .scope = Scope::kSurfaces,
      .summary = "Water up to a level",
      .needs = "depth,world",
      .example = "--level 0.5 --opacity 0.35 --absorption 0.6",
      .details =
          "It fills the scene with flat water. Below the level, `lerp(c, color, 1 - (1 - opacity) "
          "exp(-absorption * path))`, where "
          "`path` is the length of the view ray under water. `--reflect` mirrors the scene in the "
          "surface, by water's Fresnel term, as `reflect` does. "
          "`--waves` ripple the reflection and bend what is under it, and move with the frame "
          "number."};

  const float level = option.number("level", 0.4F, kCoordinate, "The water's height");
  const Vec3 color = option.color("color", {0.02F, 0.16F, 0.24F}, "The water's colour");
  const float opacity =
      option.number("opacity", 0.6F, kShare, "How much the water hides, however shallow it is");
  const float absorption =
      option.number("absorption", 0, kDensity, "How fast deeper water hides more");

  const float reflect =
      option.level("reflect", 1, {0, 50}, "Mirrors the scene in the water; 1 is physical")
          .value_or(0);
  const float waves =
      option.level("waves", 1, {0, 10}, "Ripples the surface; 1 is a light breeze").value_or(0);
  const float wavelength =
      option.number("wavelength", 0.8F, kExtent, "The length of the longest waves");
  Planes<4> mirrored;
  ColorPlanes bent;
  Plane depth;
  Heights heights;
  bool smooth = true;

  void check() const { option.only("wavelength", option.given("waves"), "with --waves"); }

  void prepare(Frame& frame) {
    depth = frame.depth();
    depth.extend_rows();
    heights = Heights(frame, level);
    smooth = !frame.channels().overrides.raw_edges;
    if (reflect == 0 && waves == 0) return;
    const Water water(frame, heights, waves, wavelength);
    if (waves > 0) bent = water.refracted(frame.color());
    if (reflect > 0) mirrored = water.reflected(Mirror(frame, option, {}, false));
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const auto under = [&](Floats2 pixel, Floats z) { return -heights.at(pixel, z); };
    const Floats z = min(at.depth(depth), kFarAway);
    const Floats sunk = under(at.pixel(), z);
    const auto neighbour = [&](int dx, int dy) {
      return under(pixel_centers(at.x + dx, at.y + dy), load_near(depth, at.x + dx, at.y + dy));
    };
    // The waterline is smoothed over a pixel. Far from it, the neighbours need not be asked.
    const Floats most = 8 * pixel_size(heights.view, z);
    const Floats wet = soft_step(
        sunk, smooth && any(2 * abs(sunk) < most) ? min(change_per_pixel(neighbour), most) : 0);
    Rgba seen = c;
    if (bent[0])
      seen = lerp(
          c, Rgba{{at.inner(bent[0]), at.inner(bent[1]), at.inner(bent[2])}, at.inner(bent[3])},
          wet);
    seen = veil(seen, color,
                absorption == 0
                    ? wet * opacity
                    : 1 - (1 - wet * opacity) * exp(-absorption * path_under_water(at, z)));
    if (!mirrored[0]) return seen;
    return veil(seen, {at.read(mirrored[0]), at.read(mirrored[1]), at.read(mirrored[2])},
                wet * sat(reflect * at.read(mirrored[3])));
  }

  /// From under water, what stands above it is seen through it too.
  Floats path_under_water(const At& at, Floats z) const {
    const Floats sunk = -heights.at(at.pixel(), z);

    const Floats first = -heights.at(at.pixel(), 0);
    const Floats share =
        select(min(first, sunk) >= 0, 1, sat(max(first, sunk) / max(abs(sunk - first), 1e-20F)));
    return share * z * view_ray(heights.view, at.pixel()).stretch;
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Flood)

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
          "Below the level, `lerp(c, color, 1 - (1 - opacity) exp(-absorption * path))`, where "
          "`path` is the length of the view ray under water."};

  const float level = option.number("level", 0.4F, kCoordinate, "The water's height");
  const Vec3 color = option.color("color", {0.02F, 0.16F, 0.24F}, "The water's colour");
  const float opacity = option.number("opacity", 0.6F, kShare, "How much it hides at any depth");
  const float absorption = option.number("absorption", 0, kDensity, "How much more along the ray");

  Plane depth;
  Heights heights;
  bool smooth = true;

  void prepare(Frame& frame) {
    depth = frame.depth();
    depth.extend_rows();
    heights = Heights(frame, level);
    smooth = !frame.channels().overrides.raw_edges;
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
    if (absorption == 0) return veil(c, color, wet * opacity);

    const Floats first = under(at.pixel(), 0);
    const Floats share =
        select(min(first, sunk) >= 0, 1, sat(max(first, sunk) / max(abs(sunk - first), 1e-20F)));
    const Floats path = share * z * view_ray(heights.view, at.pixel()).stretch;
    // From under water, what stands above it is seen through it too.
    return veil(c, color, 1 - (1 - wet * opacity) * exp(-absorption * path));
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Flood)

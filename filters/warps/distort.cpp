#include "filters/effect.h"
#include "filters/kernels/sampling.h"
#include "filters/warps/haze.h"
#include "filters/warps/warp.h"

SSFX_SIMD_BEGIN

struct Distort : Effect {
  static constexpr About kAbout{
      .name = "distort",
      .scope = Scope::kFrame,
      .summary = "An offset map, heat haze, lens distortion and colour fringes",
      .example = "--barrel 0.15 --fringe 3 --noise 3",
      .details =
          "The four add up; with none given, it is heat haze. A pixel comes from `amount * map` "
          "pixels to the right and down. With `d` from the centre and `r` 1 at a corner, barrel "
          "takes it from `d * (1 + barrel * r²)`. Fringe draws red outward and blue inward."};

  static constexpr float kUsualHaze = 3;
  const std::string map = option.source(
      "map", "A displacement map, with x and y offsets in pixels in its first two channels");
  const float map_zero =
      option.number("map-zero", 0, {-1e6F, 1e6F}, "The map's value for no offset: 0.5 in a PNG");
  const std::optional<float> noise = option.level("noise", kUsualHaze, {0, 1000, "pixels"},
                                                  "How far rising heat haze moves pixels");
  const float scale =
      option.number("scale", 24, {1, 1e4F, "pixels"}, "The size of the heat haze's ripples");
  const float barrel =
      option.level("barrel", 0.1F, {-1, 10}, "Bulges the picture; below 0, pinches it").value_or(0);
  const float fringe = option
                           .level("fringe", 2, {-100, 100, "pixels"},
                                  "Chromatic aberration: how far red parts from green at a corner")
                           .value_or(0);
  const float amount =
      option.number("amount", 1, {-1e4F, 1e4F}, "Scales all the distortions together");
  const int seed = seed_option(option);

  std::vector<Plane> offsets;
  std::array<Haze, 2> haze;
  std::array<float, 2> haze_reach{};
  Vec2 middle, to_radius;

  /// With nothing else asked for, it is heat haze.
  bool is_haze_alone() const {
    return map.empty() && !option.given("barrel") && !option.given("fringe");
  }

  void check() const {
    option.only("map-zero", !map.empty(), "with --map");
    option.only("scale|seed", noise || is_haze_alone(), "with --noise");
  }

  void add_map(const Plane& plane, Box row, float* places) const {
    const bool inside = intersection(row, plane.bounds()) == row;
    for (int x = 0; x < row.width; x += kLanes) {
      const Floats value =
          inside ? load(plane, row.x + x, row.y) : nearest(plane, pixel_centers(row.x + x, row.y));
      store(load(places + x) +
                select(is_finite(value), value - map_zero, 0) * (amount * option.pixel_scale()),
            places + x);
    }
  }

  void source(Box row, Planes<2>& from) const {
    fill_row(from, row,
             [centre = middle, radius = to_radius, bulge = barrel * amount](Floats2 pixel) {
               const Floats2 d = pixel - centre;
               return pixel + d * (bulge * (sqr(d.x * radius.x) + sqr(d.y * radius.y)));
             });
    for (size_t axis = 0; axis < 2; ++axis) {
      float* places = from[axis].row(0);
      if (!offsets.empty()) add_map(offsets[axis % offsets.size()], row, places);
      if (haze_reach[axis] != 0) haze[axis].add_to(places, row, haze_reach[axis]);
    }
  }

  void raise_haze(Frame& frame, float reach) {
    const float aspect = frame.measured_screen().pixel_aspect;
    const Vec2 to_cells{1 / scale, 1 / (scale * aspect)};
    const Vec3 origin = Vec3{0, 3, 1.5F} * frame.seconds();
    haze = {Haze(frame.bounds(), middle, to_cells, origin, seed),
            Haze(frame.bounds(), middle, to_cells, origin + grey(0.5F), seed + 7919)};
    haze_reach = {2 * reach * amount, 2 * reach * amount * aspect};
  }

  void apply(Frame& frame) {
    const Screen screen = frame.measured_screen();
    middle = screen.to_pixel({0.5F, 0.5F});
    to_radius = screen.to_half_diagonals();

    if (const float reach = noise.value_or(is_haze_alone() ? kUsualHaze * option.pixel_scale() : 0);
        reach > 0)
      raise_haze(frame, reach);
    if (!map.empty()) offsets = frame.source(map, option.folder(), Content::kData).planes;

    const int taps = std::clamp(ceil_int(std::abs(fringe * amount)), 1, 16);
    const Fringe colors{middle, fringe * amount * to_radius.y, taps};
    const auto places = [&](Box row, Planes<2>& from) { source(row, from); };
    if (offsets.empty() && haze_reach[0] == 0 && barrel == 0) {  // A fringe moves no pass.
      frame.set_color(warped_color(frame, places, colors));
    } else {
      warp(frame, blend, places, colors);
    }
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Distort)

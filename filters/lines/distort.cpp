#include "filters/kernels/noise.h"
#include "filters/kernels/warp.h"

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
  const std::string map = option.source("map", "Offsets in pixels, in its first two channels");
  const float map_zero =
      option.number("map-zero", 0, {-1e6F, 1e6F}, "The map's value for no offset: 0.5 in a PNG");
  const std::optional<float> noise = option.level("noise", kUsualHaze, {0, 1000, "pixels"},
                                                  "How far rising heat haze moves pixels");
  const float scale = option.number("scale", 24, {1, 1e4F, "pixels"}, "The size of its cells");
  const float barrel =
      option.level("barrel", 0.1F, {-1, 10}, "Bulges the picture; below 0, pinches it").value_or(0);
  const float fringe =
      option.level("fringe", 2, {-100, 100, "pixels"}, "From green to red, at a corner")
          .value_or(0);
  const float amount = option.number("amount", 1, {-1e4F, 1e4F}, "Multiplies them all");
  const int seed = seed_option(option);

  std::vector<Plane> offsets;
  Vec2 middle, to_radius, to_cells;
  float haze = 0, seconds = 0, pixel_aspect = 1;
  bool opaque = false;

  Floats2 source(Floats2 pixel) const {
    const Floats2 d = pixel - middle;
    Floats2 offset = d * (barrel * sqr(length(d * to_radius)));
    if (!offsets.empty()) {
      const auto read = [&](const Plane& plane) {
        const Floats value = nearest(plane, pixel);
        return select(is_finite(value), value - map_zero, 0);
      };
      offset = offset + Floats2{read(offsets[0]), read(offsets[offsets.size() > 1 ? 1 : 0])};
    }
    if (haze > 0) {
      const Floats2 cell = d * to_cells;
      const Floats3 p{cell.x, cell.y + 3 * seconds, 1.5F * seconds};
      offset = offset + Floats2{value_noise(p, seed) - 0.5F,
                                (value_noise(p + grey(0.5F), seed + 7919) - 0.5F) * pixel_aspect} *
                            (2 * haze);
    }
    return pixel + offset * amount;
  }

  /// Each channel is the mean over its third of the spectrum, so wide fringes show no copies.
  ColorPlanes fringed(const ColorPlanes& before) const {
    const float reach = fringe * amount;
    const int taps = std::clamp(ceil_int(std::abs(reach)), 1, 16);
    ColorPlanes color = make_planes<4>(before[0].width(), before[0].height());
    for_each_vector(before[0].bounds(), [&](int x, int y) {
      const Floats2 from = source(pixel_centers(x, y));
      const Floats2 outward = (from - middle) * (reach * to_radius.y);
      Floats alpha = 0;
      for (int channel = 0; channel < 3; ++channel) {
        Floats sum = 0;
        Floats cover = 0;
        for (int tap = 0; tap < taps; ++tap) {
          const float hue = static_cast<float>(channel) - 1.5F +
                            (static_cast<float>(tap) + 0.5F) / static_cast<float>(taps);
          const Bilinear sample(before[0], from + outward * hue);
          sum += sample.of(before[channel]);
          cover += opaque ? 1 : sample.of(before[3]);
        }
        store(sum / static_cast<float>(taps), color[channel].row(y) + x);
        alpha = max(alpha, cover / static_cast<float>(taps));
      }
      store(alpha, color[3].row(y) + x);
    });
    return color;
  }

  void apply(Frame& frame) {
    const Screen screen = frame.screen();
    pixel_aspect = screen.pixel_aspect;
    middle = screen.to_pixel({0.5F, 0.5F});
    to_radius = screen.to_half_diagonals();
    to_cells = {1 / scale, 1 / (scale * pixel_aspect)};
    seconds = frame.seconds();
    const bool unasked = map.empty() && !option.given("barrel") && !option.given("fringe");
    haze = noise.value_or(unasked ? kUsualHaze : 0);
    if (!map.empty()) offsets = frame.source(map, option.folder(), Content::kData).planes;

    const auto moved = [&](Floats2 pixel) { return source(pixel); };
    if (fringe == 0) return warp(frame, blend, moved);
    opaque = frame.color()[3].is_uniform() && frame.color()[3].at(0, 0) == 1;
    move_passes(frame, fringed(frame.color()), blend, moved);
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Distort)

// A gradient sky with sun, moon, stars and clouds, from day to night. Directions here have z up.
#if defined(SSFX_FILTERS_LIGHT_PAINTED_SKY_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_LIGHT_PAINTED_SKY_H
#undef SSFX_FILTERS_LIGHT_PAINTED_SKY_H
#else
#define SSFX_FILTERS_LIGHT_PAINTED_SKY_H
#endif

#include "filters/kernels/noise.h"
#include "filters/kernels/world.h"

SSFX_SIMD_BEGIN

struct PaintedSky {
  Options& option;
  const float hour = option.number("hour", 10, {0, 24},
                                   "The time of day, which sets the sun's place and the colours");
  const std::optional<Vec3> given_zenith =
      option.color("zenith", "The sky's colour overhead (default: by the sun's height)");
  const std::optional<Vec3> given_horizon =
      option.color("horizon", "The sky's colour at the horizon (default: by the sun's height)");
  const std::optional<Vec3> given_sun =
      option.direction("sun", "The direction toward the sun (default: by the hour)");
  const float sun_size =
      option.number("sun-size", 2, {0, 90, "degrees"}, "The sun's diameter; 0 for no sun");
  const std::optional<Vec3> given_sun_color =
      option.color("sun-color", "The sun's colour (default: by its height)");
  const std::optional<Vec3> given_moon =
      option.direction("moon", "The direction toward the moon (default: opposite the sun)");
  const float moon_size =
      option.number("moon-size", 2, {0, 90, "degrees"}, "The moon's diameter; 0 for no moon");
  const Vec3 moon_color = option.color("moon-color", {1.5F, 1.6F, 1.8F}, "The moon's colour");
  const float clouds = option.number("clouds", 0.45F, kShare, "How much of the sky clouds cover");
  const std::vector<float> wind =
      option.numbers("wind", "X,Y,Z", {-1e6F, 1e6F, "scene units a second"},
                     "How clouds drift, 1,000 metres up", {20, 0, 0});
  const int seed = seed_option(option);

  Vec3 sun, moon, zenith, horizon, sun_color, cloud_light;
  Vec2 drift;
  float starlight = 0;

  void prepare(Frame& frame) {
    const Mat3 upright = to_upright(frame);
    // It rises along x at 6, and is highest at 12.
    const float turn = radians(15 * (hour - 6));
    sun = given_sun ? upright * *given_sun
                    : Vec3{std::cos(turn), -0.5F * std::sin(turn), 0.866025F * std::sin(turn)};
    moon = given_moon ? upright * *given_moon : -sun;
    const auto by_height = [&](Vec3 night, Vec3 dusk, Vec3 day) {
      const Vec3 color = sun.z < 0 ? lerp(dusk, night, std::sqrt(saturate(-sun.z / 0.3F)))
                                   : lerp(dusk, day, saturate(sun.z / 0.35F));
      return frame.color_space().from_rec709 * color;
    };
    zenith = given_zenith.value_or(
        by_height({0.002F, 0.004F, 0.014F}, {0.05F, 0.08F, 0.25F}, {0.07F, 0.22F, 0.7F}));
    horizon = given_horizon.value_or(
        by_height({0.012F, 0.018F, 0.04F}, {1, 0.42F, 0.17F}, {0.55F, 0.7F, 0.9F}));
    sun_color = given_sun_color.value_or(by_height({}, {16, 6, 1.5F}, {30, 28, 24}));
    cloud_light = by_height({0.03F, 0.035F, 0.05F}, {1.1F, 0.5F, 0.32F}, grey(1.1F));
    starlight = saturate(-sun.z / 0.15F - 0.5F);
    const Vec3 moved = upright * Vec3{wind[0], wind[1], wind[2]} *
                       (frame.seconds() * frame.metres_per_unit() / 1000);
    drift = {moved.x, moved.y};
  }

  Floats stars(Floats3 d, Floats pixel_angle) const {
    constexpr float kCells = 90;
    const Floats2 p = Floats2{d.x, d.y} * (kCells / (1 + abs(d.z)));
    const Bits h = white_bits(p, seed);
    const Floats2 place{0.25F + 0.5F * unit_of(scrambled(h)),
                        0.25F + 0.5F * unit_of(hn::ShiftLeft<12>(h))};
    const Floats size = clamp(pixel_angle * (1.2F * kCells), 0.04F, 0.25F);
    return sat(1 - length(Floats2{fract(p.x), fract(p.y)} - place) / size) *
           sqr(sat(unit_of(h) * 5 - 4));
  }

  /// Each layer lies on a dome, and is darker where there is more of it toward the sun.
  Floats3 clouded(Floats3 color, Floats3 d) const {
    const Floats2 p = Floats2{d.x, d.y} * (1 / (max(d.z, 0) + 0.22F));
    const Floats haze = smoothstep(0, 0.1F, d.z);
    const float floor_level = 0.8F - 0.62F * clouds;
    const float presence = saturate(clouds * 10);

    const Floats high = fractal_noise((p - drift * 0.4F) * Vec2{0.35F, 1.3F}, 4, seed + 17);
    color = lerp(color, cloud_light,
                 0.45F * presence * haze * smoothstep(floor_level, floor_level + 0.4F, high));

    const Floats2 q = (p - drift) * 1.1F;
    const Floats low = fractal_noise(q, 5, seed);
    const Floats cover = presence * haze * smoothstep(floor_level, floor_level + 0.1F, low);
    if (!any(cover > 0)) return color;
    const Floats shade =
        sat(3.2F * (fractal_noise(q + Vec2{sun.x, sun.y} * 0.09F, 3, seed) - floor_level));
    return lerp(
        color,
        lerp(Floats3(cloud_light), lerp(zenith, horizon, 0.5F) * 0.5F + cloud_light * 0.25F, shade),
        cover);
  }

  Floats3 toward(Floats3 d, Floats pixel_angle) const {
    const Floats low = 1 - sat(d.z);
    Floats3 color = lerp(Floats3(zenith), horizon, sqr(sqr(low)) * sqr(low));
    const Floats above = soft_step(d.z, pixel_angle);
    const auto disc = [&](Floats chord, float diameter) {
      return above * soft_step(2 * std::sin(radians(diameter) / 4) - chord, pixel_angle);
    };
    if (starlight > 0) color += splat(stars(d, pixel_angle) * starlight * sat(d.z * 8));
    if (moon_size > 0) color = lerp(color, moon_color, disc(length(d - moon), moon_size));
    if (sun_size > 0) {
      const Floats chord = length(d - sun);
      color += Floats3(sun_color) * (0.04F * sqr(sqr(sat(1 - 2 * chord))) / (1 + 12 * chord));
      color = lerp(color, sun_color, disc(chord, sun_size));
    }
    return clouds > 0 && any(d.z > 0) ? clouded(color, d) : color;
  }
};

SSFX_SIMD_END

#endif

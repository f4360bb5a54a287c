#include "filters/effect.h"
#include "filters/kernels/noise.h"

SSFX_SIMD_BEGIN

struct Grain : Effect {
  static constexpr About kAbout{
      .name = "grain",
      .summary = "Film grain, new on every frame",
      .example = "--amount 0.25 --size 1.5",
      .details =
          "It matches a clean render to a plate, and hides banding: `c * (1 + amount * n)`, where "
          "`n` has mean 0 and deviation 1, so the picture keeps "
          "its brightness and black stays black."};

  const float amount =
      option.number("amount", 0.08F, kShare, "The grain's strength, as a share of the colour");
  const float size = option.number("size", 1, {1, 64, "pixels"}, "The width of a grain");
  const float saturation =
      option.number("saturation", 0.3F, kShare, "How colourful the grain is; 0 is monochrome");
  const int seed = seed_option(option);

  Vec2 origin, scale;
  uint32_t frame_seed = 0;

  void prepare(Frame& frame) {
    const Screen screen = frame.measured_screen();
    origin = screen.to_pixel({}) + Vec2{0.5F, 0.5F};
    scale = {1 / std::max(size, 1.0F), 1 / (std::max(size, 1.0F) * screen.pixel_aspect)};
    frame_seed = (static_cast<uint32_t>(frame.place.number) * 0x01000193U + seed) * 0x2545f491U;
  }

  /// Three unrelated values for a cell, each of mean 0 and deviation 1.
  Floats3 cell(Floats2 p) const {
    const Bits h = white_bits(p, frame_seed);
    const auto centered = [](Bits field) { return (unit_of(field) - 0.5F) * std::sqrt(12.0F); };
    return {centered(h), centered(hn::ShiftLeft<11>(h)), centered(scrambled(h))};
  }

  Floats3 noise(Floats2 p) const {
    if (scale == Vec2{1, 1}) return cell(p);
    const Floats u = fade(p.x);
    const Floats v = fade(p.y);
    const auto along = [&](Floats y) { return lerp(cell({p.x, y}), cell({p.x + 1, y}), u); };
    // Interpolation calms noise between the cells' corners; dividing by that hides the grid.
    return lerp(along(p.y), along(p.y + 1), v) /
           sqrt((sqr(u) + sqr(1 - u)) * (sqr(v) + sqr(1 - v)));
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats3 own = noise((at.pixel() - origin) * scale);
    const Floats mean = dot(own, grey(1.0F / 3));
    const Floats3 n =
        splat(mean * std::sqrt(3 - 2 * square(saturation))) + (own - splat(mean)) * saturation;
    // In a proxy, several grains share a pixel, and even out.
    const float deviation = amount * std::min(size, 1.0F);
    return {c.rgb * each(n, [&](Floats x) { return max(1 + deviation * x, 0); }), c.a};
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Grain)

#include "filters/effect.h"
#include "lib/base/dither.h"

SSFX_SIMD_BEGIN

struct Posterize : Effect {
  static constexpr About kAbout{
      .name = "posterize",
      .summary = "A few flat levels in each channel, with dither if wanted",
      .example = "--levels 4 --dither blue-noise",
      .details =
          "The levels run from black to white in even steps of sRGB, so put it after `tonemap`. "
          "A value takes the nearest level. With dither it takes one of the two around it, in "
          "shares "
          "that keep an area's light."};

  enum class Dither : uint8_t { kNone, kOrdered, kBlueNoise };

  const int levels =
      option.integer("levels", 6, {2, 1024}, "How many values each channel may have");
  const Dither dither = option.choice<Dither>("dither", "none|ordered|blue-noise",
                                              "The pattern that mixes two levels");
  Plane thresholds;
  Screen screen;
  bool is_encoded = false;

  void prepare(Frame& frame) {
    if (dither != Dither::kNone)
      thresholds = dither == Dither::kOrdered ? ordered_dither() : blue_noise_dither();
    screen = frame.screen();
    is_encoded = frame.is_encoded();
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const auto steps = static_cast<float>(levels - 1);
    const auto value_of = [&](Floats level) {
      return is_encoded ? level / steps : decode_srgb(level / steps);
    };
    const auto snapped = [&](Floats value) {
      const Floats level = (is_encoded ? sat(value) : encode_unit_srgb(sat(value))) * steps;
      if (!thresholds) return value_of(floor(level + 0.5F));
      const Floats below = min(floor(level), steps - 1);
      const auto [low, high] = std::array{value_of(below), value_of(below + 1)};
      const Floats threshold =
          load(thresholds, (at.x + screen.data.x - screen.display.x) & (kDitherSize - 1),
               (at.y + screen.data.y - screen.display.y) & (kDitherSize - 1));
      return select(value > lerp(low, high, threshold), high, low);
    };
    return through_curve(c, [&](Floats3 rgb) { return each(rgb, snapped); });
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Posterize)

#include "filters/color/tone_curves.h"
#include "filters/effect.h"

SSFX_SIMD_BEGIN

struct Tonemap : Effect {
  static constexpr About kAbout{
      .name = "tonemap",
      .summary = "Brings scene light into a display's range",
      .example = "--curve gt --exposure 1",
      .details =
          "`aces` is Narkowicz's fit and `aces-hill` Hill's; `gt` is Uchimura's curve, `agx` "
          "Sobotka's, `neutral` Khronos PBR Neutral, and `reinhard` is `x / (1 + x)`. They "
          "work in Rec.709, take negative light as none, and give display-linear colour."};

  enum class Curve : uint8_t { kAces, kGt, kAcesHill, kAgx, kNeutral, kReinhard };
  const Curve curve =
      option.choice<Curve>("curve", "aces|gt|aces-hill|agx|neutral|reinhard", "The tone curve");
  const float gain =
      std::exp2(option.number("exposure", 0, kStops, "Brightens the picture before the curve"));
  const GtCurve gt{
      option.number("peak", 1, {0.01F, 1e4F}, "The display's brightest value, for the gt curve"),
      option.number("contrast", 1, {0.01F, 100}, "The slope of the gt curve's straight section"),
      option.number("linear-start", 0.22F, {1e-4F, 1e4F},
                    "Where the gt curve's straight section starts"),
      option.number(
          "linear-length", 0.4F, kShare,
          "The length of the gt curve's straight section, as a share of the range above its start"),
      option.number("toe", 1.33F, {0.01F, 100}, "Darkens the shadows of the gt curve"),
      option.number("pedestal", 0, kShare, "Lifts the black of the gt curve")};

  ColorSpace space;
  bool converts = false;

  void check() const {
    option.only("peak|contrast|linear-start|linear-length|toe|pedestal", curve == Curve::kGt,
                "with --curve gt");
    if (curve == Curve::kGt && gt.linear_start >= gt.peak)
      fail<UsageError>("--linear-start must be less than --peak");
  }

  void prepare(Frame& frame) {
    space = frame.color_space();
    converts = !space.is_rec709();
  }

  Floats3 mapped(Floats3 c) const {
    switch (curve) {
      case Curve::kAces:
        return each(c, aces);
      case Curve::kGt:
        return each(c, gt);
      case Curve::kAcesHill:
        return aces_hill(c);
      case Curve::kAgx:
        return agx(c);
      case Curve::kNeutral:
        return neutral(c);
      case Curve::kReinhard:
        return each(c, reinhard);
    }
    return c;
  }

  Rgba shade(const Rgba& c, const At& /*at*/) const {
    return through_curve(c, [&](Floats3 light) {
      if (converts) light = space.to_rec709 * light;
      // The upper bound keeps the curves' squares finite.
      light = mapped(each(light * gain, [](Floats x) { return clamp(x, 0, 1e15F); }));
      return converts ? space.from_rec709 * light : light;
    });
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Tonemap)

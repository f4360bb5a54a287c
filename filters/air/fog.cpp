#include "filters/kernels/world.h"

SSFX_SIMD_BEGIN

struct Fog : Effect {
  static constexpr About kAbout{
      .name = "fog",
      .scope = Scope::kSurfaces,
      .summary = "Fog by distance or height",
      .needs = "depth",
      .example = "--density 0.08 --start 4",
      .details =
          "It gives a scene air and depth, by fading each pixel toward the fog colour: `lerp(c, "
          "color, f)`. For `exp`, `f = 1 - exp(-density * max(0, z - start))`; `exp2` "
          "squares the exponent. For `linear`, `f = sat((z - start) / (end - start))`; for "
          "`height`, `f = sat((top - height) / (top - bottom))`. `ground` integrates `density * "
          "exp(-falloff (height - bottom))` along the view ray. The last two need the camera's "
          "place in the world."};

  enum class Mode : uint8_t { kExp, kExp2, kLinear, kHeight, kGround };
  const Mode mode = option.choice<Mode>("mode", "exp|exp2|linear|height|ground",
                                        "How the fog builds up: with distance, or near the ground");
  const float density = option.number("density", 0.05F, kDensity,
                                      "How thick the fog is, in the modes exp, exp2 and ground");
  const Vec3 color = option.color("color", {0.34F, 0.41F, 0.52F}, "The fog's colour");
  const float start = option.number("start", 0, kDistance, "The distance at which the fog starts");
  const float end =
      option.number("end", 40, kDistance, "The distance at which linear fog hides everything");
  const float bottom = option.number("bottom", 0, kCoordinate,
                                     "The height at which height or ground fog is thickest");
  const float top = option.number("top", 1.5F, kCoordinate, "The height at which height fog ends");
  const float falloff = option.number("falloff", 1, kDensity, "How fast ground fog thins upward");
  const float sky = option.number("sky", 1, kShare, "How much of the fog the background gets");

  Plane depth;
  Heights heights;
  /// 0 unless all rays start there, and it is far from the limits of a float.
  float density_at_eye = 0;

  void check() const {
    option.only("density", mode != Mode::kLinear && mode != Mode::kHeight,
                "with --mode exp, exp2 or ground");
    option.only("start", mode != Mode::kHeight, "with other modes than height");
    option.only("end", mode == Mode::kLinear, "with --mode linear");
    option.only("bottom", mode >= Mode::kHeight, "with --mode height or ground");
    option.only("top", mode == Mode::kHeight, "with --mode height");
    option.only("falloff", mode == Mode::kGround, "with --mode ground");
    if (mode == Mode::kLinear && end <= start)
      fail<UsageError>("--end ({:g}) must be greater than --start ({:g})", end, start);
    if (mode == Mode::kHeight && top <= bottom)
      fail<UsageError>("--top ({:g}) must be greater than --bottom ({:g})", top, bottom);
  }

  void prepare(Frame& frame) {
    depth = frame.depth();
    if (mode < Mode::kHeight) return;
    heights = Heights(frame, bottom);
    if (start == 0 && !heights.view.orthographic && std::abs(falloff * heights.eye) < 30)
      density_at_eye = density * std::exp(-falloff * heights.eye);
  }

  /// The mean of `exp(-x)` from 0 to `drop`.
  static Floats mean_decay(Floats drop) {
    return select(abs(drop) > 0.01F, (1 - exp(-drop)) * (1 / drop), 1 - drop / 2);
  }

  /// The integral of an exponential: from the eye, or else from its thicker end, which costs
  /// another `exp` and cannot overflow.
  Floats ground_thickness(Floats2 pixel, Floats beyond) const {
    const Floats path = beyond * view_ray(heights.view, pixel).stretch;
    const Floats rise = heights.along(pixel).y * beyond;
    if (density_at_eye > 0) return density_at_eye * path * mean_decay(falloff * rise);
    const Floats lowest = heights.at(pixel, start) + min(rise, 0);
    return density * path * exp(-falloff * lowest) * mean_decay(falloff * abs(rise));
  }

  /// The amount of fog, or for the exponential modes its optical thickness.
  Floats preshade(const At& at) const {
    const Floats z = min(at.depth(depth), 1e18F);
    const Floats beyond = max(z - start, 0);
    switch (mode) {
      case Mode::kExp:
        return density * beyond;
      case Mode::kExp2:
        return sqr(density * beyond);
      case Mode::kLinear:
        return sat(beyond / (end - start));
      case Mode::kHeight:
        return sat(1 - heights.at(at.pixel(), z) / (top - bottom));
      case Mode::kGround:
        break;
    }
    return ground_thickness(at.pixel(), min(beyond, kFarAway));
  }

  Rgba shade(const Rgba& c, const At& at, Floats measured) const {
    const bool is_amount = mode == Mode::kLinear || mode == Mode::kHeight;
    const Floats amount = is_amount ? measured : 1 - exp(-measured);
    return veil(c, color, amount * select(is_finite(at.depth(depth)), 1, sky));
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Fog)

#include "filters/effect.h"
#include "filters/warps/warp.h"

SSFX_SIMD_BEGIN

struct Ripple : Effect {
  static constexpr About kAbout{
      .name = "ripple",
      .scope = Scope::kFrame,
      .summary = "A ring of waves that runs outward",
      .example = "--time 0.6 --amplitude 0.25",
      .details =
          "It is a shock wave, or a drop in water. With `d = uv - center` and `r = length(d * "
          "(aspect, 1))`, each pixel comes from `uv + d "
          "* amplitude * max(0, 1 - r / reach) * sin(frequency (time + 3 r)) * sat(1 - abs(speed * "
          "time - r) / width)`. Time is 0.5 for a lone frame, and in a sequence runs from the "
          "first "
          "frame on disk."};

  const Vec2 center =
      *option.point("center", Vec2{0.5F, 0.5F}, "The point that the ripple starts from");
  const std::optional<float> time =
      option.number("time", {-1e6F, 1e6F, "seconds"},
                    "The time since the ripple started (default: the frame's time)");
  const float amplitude =
      option.number("amplitude", 0.1F, {-100, 100}, "How far the waves move pixels");
  const float frequency = option.number("frequency", 20, {0, 1e4F, "radians a second"},
                                        "How closely the waves follow each other");
  const float speed = option.number("speed", 0.5F, {0, 1e4F, "picture heights a second"},
                                    "How fast the ring grows");
  const float width =
      option.number("width", 0.2F, {1e-4F, 1e4F, "picture heights"}, "Half the width of the ring");
  const float reach = option.number("reach", 1, {1e-4F, 1e4F, "picture heights"},
                                    "The distance at which the ripple has faded out");

  void apply(Frame& frame) const {
    const FramePlace& place = frame.place;
    const float now = time.value_or(
        place.lone ? 0.5F : static_cast<float>(place.number - place.first_number) / frame.fps());
    const auto phase = static_cast<float>(std::fmod(double{frequency} * now, 2 * std::numbers::pi));
    const Screen screen = frame.measured_screen();
    const Vec2 middle = screen.to_pixel(center);
    const Vec2 to_heights = Vec2{screen.pixel_aspect, 1} * (1 / screen.display_size().y);
    const auto source = [=, *this](Floats2 pixel) {
      const Floats2 d = pixel - middle;
      const Floats r = length(d * to_heights);
      const Floats ring = max(1 - r / reach, 0) * sat(1 - abs(speed * now - r) / width);
      if (!any(ring > 0)) return pixel;
      return pixel + d * (amplitude * ring * sin(phase + 3 * frequency * r));
    };
    warp(frame, blend, [&](Box row, Planes<2>& from) { fill_row(from, row, source); }, {});
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Ripple)

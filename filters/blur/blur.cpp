#include "filters/blur/blur_options.h"
#include "filters/effect.h"

SSFX_SIMD_BEGIN

struct Blur : Effect {
  static constexpr About kAbout{
      .name = "blur",
      .scope = Scope::kFrame,
      .summary = "Softens the whole picture, with a Gaussian or a game engine's dual blur",
      .example = "--sigma 4",
      .details =
          "The Gaussian is within 0.2% of the true one's peak, at a cost that does not grow "
          "with sigma. `dual` is the blur of game engines: down to half size and up again, "
          "`--levels` times."};

  const BlurOptions blur{option, "gaussian|dual"};

  void check() const { blur.check(); }

  void apply(Frame& frame) const {
    ColorPlanes color = frame.color();
    for (Plane& plane : color) plane = blur.blurred(plane, frame.measured_screen().pixel_aspect);
    frame.set_color(std::move(color));
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Blur)

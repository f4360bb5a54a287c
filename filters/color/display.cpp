#include <cstdlib>

#include "filters/color/ocio.h"
#include "filters/effect.h"

SSFX_SIMD_BEGIN

struct Display : Effect {
  static constexpr About kAbout{
      .name = "display",
      .summary = "An OpenColorIO view, such as Filmic or ACES",
      .example = "--config looks/config.ocio --view Warm",
      .details =
          "Its result is encoded for the display, so PNG and its kin do not encode it again. "
          "Without `--from`, the frame is taken to be in the config's scene-linear space."};

  const std::string config = option.file("config", "The OpenColorIO config (default: $OCIO)");
  const std::string display = option.text("display", "The display (default: the config's)");
  const std::string view = option.text("view", "The view (default: the display's)");
  const std::string from = option.text("from", "The frame's colour space (default: scene_linear)");

  auto transform() const {
    const char* usual = std::getenv("OCIO");
    const std::string path = config.empty() && usual != nullptr ? usual : config;
    if (path.empty()) fail<UsageError>("needs --config FILE, or the variable OCIO");
    return option.cached(path,
                         [&] { return ColorTransform::from_view(path, display, view, from); });
  }

  void check() const { transform(); }

  std::shared_ptr<const ColorTransform> look;

  void prepare(Frame& frame) {
    look = transform();
    frame.encoded = true;
  }

  void curve_row(Planes<3>& row) const { look->apply(row); }
};

SSFX_SIMD_END

SSFX_EFFECT(Display)

#include <cstdlib>

#include "filters/color/ocio.h"
#include "filters/effect.h"
#include "lib/base/files.h"

SSFX_SIMD_BEGIN

struct Display : Effect {
  static constexpr About kAbout{
      .name = "display",
      .summary = "An OpenColorIO view, such as Filmic or ACES",
      .example = "--config looks/config.ocio --view Warm",
      .details =
          "Its result is encoded for the display, so PNG and its kin do not encode it again. "
          "An EXR is tagged with the display's colour space. Without `--from`, the frame goes in "
          "as the "
          "config's scene-linear space, converted to its primaries if both say which they have."};

  const std::string config = option.file("config",
                                         "An OpenColorIO config: a file, blender, or a built-in "
                                         "one such as ocio://default (default: $OCIO)",
                                         "CONFIG");
  const std::string display =
      option.text("display", "The config's display to encode for (default: its first)");
  const std::string view =
      option.text("view", "The view transform, such as Filmic (default: the display's first)");
  const std::string from = option.text("from", "The frame's colour space (default: scene_linear)");

  const std::string look_name =
      option.text("look", "One of the config's looks, such as 'High Contrast'");

  auto transform() const {
    const char* usual = std::getenv("OCIO");
    const std::string written = option.as_written("config");
    const bool is_named = written.starts_with("ocio://") ||
                          (written == "blender" && (!file_exists(config) || is_folder(config)));
    const std::string path = is_named                             ? written
                             : config.empty() && usual != nullptr ? usual
                                                                  : config;
    if (path.empty()) fail<UsageError>("needs --config FILE, or the variable OCIO");
    return option.cached(path, [&] {
      return ColorTransform::from_view(
          is_named && path == "blender" ? ColorTransform::blender_config() : path, display, view,
          from, look_name);
    });
  }

  void check() const { transform(); }

  std::shared_ptr<const ColorTransform> look;
  Mat3 to_config;

  void prepare(Frame& frame) {
    look = transform();
    if (frame.is_encoded() || frame.color_encoding().for_display)
      frame.note("display: the colour was made for a display already, and gets a second view");
    // A frame that says which primaries it has is brought to those that the config expects.
    const auto expected = from.empty() && frame.states_color_space()
                              ? ColorEncoding::named(look->source)
                              : std::nullopt;
    if (expected && expected->transfer.is_linear()) {
      const ColorSpace space = ColorSpace::of(expected->primaries, config);
      if (space.name != frame.color_space().name)
        to_config = space.from_rec709 * frame.color_space().to_rec709;
    }
    frame.mark_encoded(ColorEncoding::named(look->display + " display"));
  }

  void curve_row(Planes<3>& row) const {
    for (int x = 0; x < row[0].width() && to_config != Mat3{}; x += kLanes)
      store3(to_config * load3(row, x, 0), row, x, 0);
    look->apply(row);
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Display)

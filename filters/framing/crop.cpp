#include "filters/effect.h"
#include "filters/kernels/extent.h"
#include "lib/scene/framing.h"

SSFX_SIMD_BEGIN

struct Crop : Effect {
  static constexpr About kAbout{
      .name = "crop",
      .scope = Scope::kSize,
      .summary = "Cuts the frame down to a box, to an aspect ratio, or to what it holds",
      .example = "--aspect 2.39",
      .details =
          "What is left becomes the whole picture, with its corner at 0,0. Every pass keeps its "
          "exact values, "
          "and the camera follows, so effects after it see the same scene."};

  const std::vector<float> box = option.numbers("box", "X,Y,W,H", {-kMostSide, kMostSide, "pixels"},
                                                "The left, top, width and height to keep");
  const std::string aspect =
      option.text("aspect", "Keeps the largest centred box of this shape, such as 2.39 or 16:9");
  const bool to_data =
      option.flag("to-data", "Keeps the data window, less any border that is clear");

  float ratio() const {
    const Strings sides = split(aspect, ':');
    const double value = parse_number(sides[0]).value_or(0) /
                         (sides.size() == 2 ? parse_number(sides[1]).value_or(0) : 1);
    if (sides.size() > 2 || !(value > 1e-5 && value < 1e5))
      fail<UsageError>("--aspect: '{}' is not a ratio such as 2.39 or 16:9", aspect);
    return static_cast<float>(value);
  }

  void check() const {
    if (static_cast<int>(!box.empty()) + static_cast<int>(!aspect.empty()) +
            static_cast<int>(to_data) !=
        1)
      fail<UsageError>("needs one of --box, --aspect and --to-data");
    if (!aspect.empty()) ratio();
    if (!box.empty() && std::min(box[2], box[3]) <= 0)
      fail<UsageError>("--box: its width and height must be above 0");
  }

  /// From the display window's corner.
  Box kept(Frame& frame) const {
    const Screen screen = frame.measured_screen();
    const auto whole = [](float value) { return floor_int(value + 0.5F); };
    if (!box.empty())
      return {whole(box[0]), whole(box[1]), std::max(whole(box[2]), 1), std::max(whole(box[3]), 1)};
    if (to_data) {
      Box held = extent_of(frame.color(), {});
      if (held.empty()) held = frame.bounds();
      return {held.x + screen.data.x - screen.display.x, held.y + screen.data.y - screen.display.y,
              held.width, held.height};
    }
    const float change = ratio() / screen.aspect();
    const int width = std::max(whole(screen.display_size().x * std::min(change, 1.0F)), 1);
    const int height = std::max(whole(screen.display_size().y / std::max(change, 1.0F)), 1);
    return {(screen.display.width - width) / 2, (screen.display.height - height) / 2, width,
            height};
  }

  void apply(Frame& frame) const {
    const Box part = kept(frame);
    const Box display = frame.screen().display;
    const Box in_file{display.x + part.x, display.y + part.y, part.width, part.height};
    if (intersection(in_file, hull(display, frame.screen().data)).empty())
      fail<FrameError>("{}: --box lies outside its picture, which is {}x{}", frame.name(),
                       display.width, display.height);
    if (intersection(in_file, frame.screen().data).empty()) frame.extend(in_file);
    set_framing(frame, {0, 0, part.width, part.height},
                {-part.x, -part.y, display.width, display.height}, true);
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Crop)

#include "filters/effect.h"
#include "lib/scene/framing.h"

SSFX_SIMD_BEGIN

struct Resize : Effect {
  static constexpr About kAbout{.name = "resize",
                                .scope = Scope::kSize,
                                .summary = "Scales the frame to a new size, with square pixels",
                                .example = "--width 320",
                                .details =
                                    "With only a width, a height or a scale, the picture keeps its "
                                    "shape. With none, it only unsqueezes an anamorphic frame. "
                                    "Colour and light passes are filtered by Catmull-Rom, which "
                                    "gives way to a tent at hard edges, so highlights "
                                    "neither ring nor lose light. Data passes take the nearest "
                                    "sample. The camera and the motion vectors follow."};

  enum class Mode : uint8_t { kFit, kFill, kStretch };

  const std::optional<float> width =
      option.number("width", {1, kMostSide, "pixels"}, "The new width");
  const std::optional<float> height =
      option.number("height", {1, kMostSide, "pixels"}, "The new height");
  const float scale =
      option.number("scale", 1, {1e-4F, 1e4F}, "Multiplies the size; 0.5 halves it");
  const Mode mode = option.choice<Mode>(
      "mode", "fit|fill|stretch", "For a size of another shape: add clear bars, crop, or distort");

  void check() const {
    option.exclude("scale", "width");
    option.exclude("scale", "height");
    option.only("mode", width && height, "with both --width and --height");
  }

  void apply(Frame& frame) const {
    const Screen screen = frame.measured_screen();
    const auto box = [](float across, float down) {
      const auto whole = [](float side) { return floor_int(std::clamp(side, 1.0F, 1e9F) + 0.5F); };
      return Box{0, 0, whole(across), whole(down)};
    };
    const float tall =
        height.value_or(width ? *width / screen.aspect() : scale * screen.display_size().y);
    const float wide = width.value_or(tall * screen.aspect());
    const Box size = box(wide, tall);
    Box place = size;
    if (mode != Mode::kStretch && width && height) {
      const bool spans_width = (wide / tall < screen.aspect()) == (mode == Mode::kFit);
      place = spans_width ? box(wide, wide / screen.aspect()) : box(tall * screen.aspect(), tall);
      place.x = (size.width - place.width) / 2;
      place.y = (size.height - place.height) / 2;
    }
    set_framing(frame, size, place, place != size);
    frame.set_square_pixels();
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Resize)

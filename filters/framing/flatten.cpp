#include "filters/light/surfaces.h"
#include "lib/frame_io/frame_writer.h"
#include "lib/scene/resample.h"

SSFX_SIMD_BEGIN

struct Flatten : Effect {
  static constexpr About kAbout{
      .name = "flatten",
      .scope = Scope::kFrame,
      .summary = "Lays the frame over a colour or a plate, so that it is opaque",
      .example = "--color 0.18",
      .details =
          "It makes a render with a transparent background ready for review: `c + (1 - alpha) * "
          "background`, over the whole display window. A plate of another size "
          "is "
          "scaled to cover the picture, with a note. Where it is clear itself, the colour shows.",
      .selecting = Selecting::kAsMask};

  const Vec3 color = option.color("color", grey(0), "The background's colour");
  const std::string plate_path =
      option.file("over", "A picture or a sequence to use as the background");
  Texture plate;
  bool is_encoded = false;

  void fit(Frame& frame) { frame.extend(frame.screen().display); }

  void prepare(Frame& frame) {
    is_encoded = frame.is_encoded();
    if (plate_path.empty()) return;
    const auto load_plate = [&] {
      Frame image = read_frame(plate_path);
      image.mend_color();
      Texture whole{picture_of(image).color, image.color_space().to_rec709};
      for (size_t i = 0; i < 3 && image.is_encoded(); ++i)
        whole.color[i] = image.color_encoding().transfer.decoded(whole.color[i], whole.color[3]);
      return whole;
    };
    plate = option.is_sequence("over") ? load_plate() : *option.cached(plate_path, load_plate);
    plate.primaries = frame.color_space().from_rec709 * plate.primaries;
    const Screen screen = frame.screen();
    const Vec2 size = screen.display_size();
    const float scale = std::max(size.x / plate.size().x, size.y / plate.size().y);
    if (std::abs(scale / option.pixel_scale() - 1) > 0.01F ||
        length(plate.size() * scale - size) > 2)
      frame.note(fmt::format("flatten: the plate is {}x{}, and is scaled to cover the picture",
                             plate.size().x, plate.size().y));
    const Resampler resample(plate.color[0].bounds(), frame.bounds(), {scale, scale},
                             screen.to_pixel({0.5F, 0.5F}) - plate.size() * (scale / 2));
    for (Plane& plane : plate.color) plane = resample(plane);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    Floats3 behind = color;
    if (plate)
      behind =
          plate.primaries * load3(plate.color, at.x, at.y) + behind * (1 - at.here(plate.color[3]));
    if (is_encoded) behind = each(behind, [](Floats v) { return encode_srgb(v); });
    return {c.rgb + behind * sat(1 - c.a), 1};
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Flatten)

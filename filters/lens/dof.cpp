#include "filters/effect.h"
#include "filters/kernels/gaussian.h"
#include "filters/lens/autofocus.h"
#include "filters/lens/lens_blur.h"
#include "filters/light/surfaces.h"
#include "lib/base/statistics.h"

SSFX_SIMD_BEGIN

struct Dof : Effect {
  static constexpr About kAbout{
      .name = "dof",
      .scope = Scope::kFrame,
      .summary = "Depth of field, through a lens that sees around edges",
      .needs = "depth",
      .example = "--focus 6.2 --fstop 0.35 --blades 6",
      .details =
          "It defocuses a sharp render as a real lens would. The blur's radius in pixels is `0.5 * "
          "(focal / fstop) * (width * focal / sensor) * "
          "abs(1/focus - 1/z)`, with the aperture in scene units. Near blur spreads over what is "
          "behind it and turns see-through, far blur keeps off what is sharp, and a highlight "
          "becomes a disc of the same energy. `--method blend` only fades toward one blurred "
          "copy."};

  enum class Method : uint8_t { kLens, kBlend };
  const std::optional<float> focus = option.number("focus", kExtent, "The focus distance");
  const Vec2 focus_at = *option.point("focus-at", Vec2{0.5F, 0.5F},
                                      "Focuses on the surface at this point of the picture");
  const float fstop =
      option.number("fstop", 2.8F, {0.001F, 1e4F}, "The f-number; lower blurs more");
  const std::optional<float> focal_length =
      option.number("focal-length", {0.1F, 1e5F, "mm"},
                    "The lens's focal length (default: the camera's, else 50)");
  const float sensor_width =
      option.number("sensor-width", 36, {0.1F, 1e4F, "mm"},
                    "The film back's width, if the camera's metadata has none");
  const std::optional<float> size =
      option.number("size", {0, 1e4F, "pixels"},
                    "Sets the blur without a lens: its radius on the far background");
  const int blades = option.integer(
      "blades", 0, {0, 64}, "The number of aperture blades, which shapes the bokeh; 0 is round");
  const float rotation = option.number("rotation", 0, kAngle, "Rotates the bokeh shape");
  const float max_radius =
      option.number("max-radius", 256, {0, 1000, "pixels"}, "Limits the blur's radius");
  const Method method = option.choice<Method>("method", "lens|blend",
                                              "lens is physically right; blend is a quick preview");
  const bool show_focus = option.flag(
      "show-focus", "Shows the focus in place of the blur: green is sharp, orange near, blue far");
  const std::string focus_on =
      option.source("focus-on", "Focuses on the median depth of this matte, such as object=NAME");
  const int focus_smooth =
      option.integer("focus-smooth", 0, {0, 240, "frames"},
                     "Eases the focus over this many frames, and holds it while something crosses");

  const std::string bokeh =
      option.file("bokeh", "An image of the aperture, which highlights take the shape of");
  const float squeeze = option.number(
      "squeeze", 1, {0.25F, 4},
      "Makes highlights this many times taller than wide, as an anamorphic lens does");
  const float cat_eye =
      option
          .level("cat-eye", 0.5F, {0, 0.9F},
                 "Narrows highlights toward the corners, by this share of their width")
          .value_or(0);

  void check() const {
    option.only("focal-length|sensor-width", !size, "without --size");
    option.only("blades|rotation|bokeh|squeeze|cat-eye", method == Method::kLens && !show_focus,
                "with --method lens, and without --show-focus");
    option.only("rotation", option.given("blades") || !bokeh.empty(), "with --blades or --bokeh");
    option.exclude("blades", "bokeh");
    option.only("method", !show_focus, "without --show-focus");
    option.exclude("focus", "focus-at");
    option.exclude("focus", "focus-on");
    option.exclude("focus-at", "focus-on");
    option.only("focus-smooth", !focus, "without --focus");
    Matte::check("focus-on", focus_on);
    option.exclude("size", "fstop");
    if (focus_at != Vec2{saturate(focus_at.x), saturate(focus_at.y)}) {
      fail<UsageError>("--focus-at: {:g},{:g} is outside the picture, which runs from 0 to 1",
                       focus_at.x, focus_at.y);
    }
    if (option.given("blades") && (blades == 1 || blades == 2))
      fail<UsageError>("--blades: takes 0 for round, or at least 3");
  }

  /// Pixels of radius for each unit of 1/z.
  float lens_power(Frame& frame) const {
    const std::optional<Camera> lens = focal_length ? frame.camera() : frame.lens();
    const bool has_lens = lens && !lens->orthographic && lens->source != kGuessedLens;
    const float sensor = option.given("sensor-width")         ? sensor_width
                         : has_lens && lens->sensor_width > 0 ? lens->sensor_width
                                                              : frame.usual_sensor_width();
    if (has_lens && length(lens->center - Vec2{0.5F, 0.5F}) > 0.01F && lens->sensor_width == 0 &&
        !option.given("sensor-width")) {
      frame.note(
          "dof: the picture is off the lens's axis; if it is a crop, --sensor-width gives the part "
          "of the sensor that it spans");
    }
    const float focal = focal_length.value_or(has_lens ? lens->scale.x * sensor : 50);
    const float aperture = focal / 1000 / frame.metres_per_unit() / fstop;
    return 0.5F * aperture * frame.screen().display_size().x * focal / sensor;
  }

  /// The same for --size. With the focus on the background, that is the radius of what is nearest.
  float size_power(Frame& frame, float sharp) const {
    std::vector<float> depths;
    const Plane& depth = frame.depth();
    for (int y = 0; y < depth.height(); y += 1 + depth.height() / 128) {
      for (int x = 0; x < depth.width(); x += 1 + depth.width() / 128)
        depths.push_back(depth.at(x, y));
    }
    const float nearest = quantile(depths, 0.001F);
    // A sky that lies at the far clip plane is as much a background as one at infinity.
    const bool on_background =
        sharp > 1e4F * nearest ||
        (!focus && sharp >= quantile(depths, 0.999F) && sharp > 20 * nearest);
    if (!on_background) return *size * sharp;
    frame.note(
        "dof: the focus is on the background, so --size is the radius of the nearest surface");
    return *size * nearest;
  }

  Plane bokeh_image(const Frame& frame) const {
    if (bokeh.empty()) return {};
    const ColorPlanes color = Texture::read(option, bokeh, frame).color;
    Plane image = plane_of(color[0].bounds(), [&](int x, int y) {
      return std::max(dot(vec3_at(color, x, y), grey(1)), 0.0F);
    });
    float most = 0;
    for (int y = 0; y < image.height(); ++y)
      most = std::max(most, *std::max_element(image.row(y), image.row(y) + image.width()));
    if (most == 0) fail<FrameError>("--bokeh: {} is black, and lets no light through", bokeh);
    return plane_of(image.bounds(), [&](int x, int y) { return image.at(x, y) / most; });
  }

  static void tint_by_focus(ColorPlanes& color, const Plane& radius, Vec3 luma) {
    for_each_vector(radius.bounds(), [&](int x, int y) {
      const Floats r = load(radius, x, y);
      const Floats3 tint = lerp(Floats3(Vec3{0.15F, 1, 0.15F}),
                                select(r > 0, Vec3{1, 0.4F, 0.1F}, Vec3{0.15F, 0.35F, 1}),
                                smoothstep(0.5F, 1, abs(r)));
      store3(tint * (dot(load3(color, x, y), luma) + 0.05F * load(color[3], x, y)), color, x, y);
    });
  }

  static void fade_to_blurred(ColorPlanes& color, const Plane& radius, float widest,
                              float pixel_aspect) {
    for (Plane& plane : color) {
      // A disc's standard deviation is half its radius.
      const Plane blurred = gaussian_blur(plane, Vec2{1, pixel_aspect} * (widest / 2));
      for_each_vector(radius.bounds(), [&](int x, int y) {
        store(lerp(load(plane, x, y), load(blurred, x, y),
                   sat(abs(load(radius, x, y)) / std::max(widest, 1e-9F))),
              plane.row(y) + x);
      });
    }
  }

  void apply(Frame& frame) const {
    const float pixel_aspect = frame.measured_screen().pixel_aspect;
    const Plane& depth = frame.depth();
    const float sharp =
        focus ? *focus : Autofocus{option, focus_at, focus_on, focus_smooth}.depth(frame);
    const float power = size ? size_power(frame, sharp) : lens_power(frame);
    if (method == Method::kLens && !show_focus) {
      return blur_by_lens(
          frame, {power, sharp, max_radius},
          {blades, radians(rotation), pixel_aspect, squeeze, bokeh_image(frame), cat_eye});
    }
    const Plane radius = compute_plane(frame.bounds(), [&](int x, int y) {
      return clamp(power * (1 / max(load(depth, x, y), 1e-12F) - 1 / sharp), -max_radius,
                   max_radius);
    });
    if (show_focus) return tint_by_focus(frame.edit_color(), radius, frame.color_space().luma);
    // The background's blur, or that of something at 5 metres if the focus is further than that.
    const float widest = size.value_or(power / std::min(sharp, 5 / frame.metres_per_unit()));
    fade_to_blurred(frame.edit_color(), radius, std::min(widest, max_radius), pixel_aspect);
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Dof)

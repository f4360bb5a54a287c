#include "filters/light/surfaces.h"

SSFX_SIMD_BEGIN

struct Rim : Effect {
  static constexpr About kAbout{
      .name = "rim",
      .scope = Scope::kSurfaces,
      .summary = "Light along the edges of things",
      .needs = "normal,camera",
      .example = "--mode depth --width 3 --color 0.8,0.9,1",
      .details =
          "It lifts a character off the background. `fresnel` adds `color * (1 - sat(N.V))^power`. "
          "`depth` adds `color` where the depth, "
          "one "
          "width along the normal on the screen, is greater by the threshold: a rim of equal "
          "width. A plane that merely recedes gets none."};

  enum class Mode : uint8_t { kFresnel, kDepth };
  const Mode mode = option.choice<Mode>(
      "mode", "fresnel|depth",
      "fresnel lights surfaces that turn away; depth draws a rim of even width");
  const Vec3 color = option.color("color", {0.25F, 0.32F, 0.4F}, "The light's colour");
  const float power =
      option.number("power", 4, {0.01F, 100}, "Higher gives a thinner rim, in fresnel mode");
  const float width =
      option.number("width", 3, {0, 1000, "pixels"}, "The rim's width, in depth mode");
  const float threshold = option.number("threshold", 0.3F, kDistance,
                                        "The step in depth that counts as an edge, in depth mode");
  const bool only = only_option(option);

  Surfaces surfaces;
  float pixel_aspect = 1;
  /// On silhouettes: how much of the pixel shows another surface than its depth, and that one's.
  Plane other_share, other_depth;

  void check() const {
    option.only("power", mode == Mode::kFresnel, "with --mode fresnel");
    option.only("width|threshold", mode == Mode::kDepth, "with --mode depth");
    option.only("color", !only, "without --only");
  }

  void prepare(Frame& frame, const Fragments& fragments) {
    if (mode == Mode::kDepth) frame.depth();
    surfaces.read(frame, false);
    if (mode != Mode::kDepth) return;
    pixel_aspect = frame.measured_screen().pixel_aspect;
    other_share = Plane(frame.bounds().width, frame.bounds().height, 0);
    other_depth = Plane(frame.bounds().width, frame.bounds().height);
    for_each_mixed(fragments, [&](const MixedPixel& pixel) {
      other_share.at(pixel.x, pixel.y) = pixel.share(pixel.other());
      other_depth.at(pixel.x, pixel.y) = pixel.depth(surfaces.depth, pixel.other());
    });
  }

  Floats equal_width(const SurfacePoint& point, const At& at) const {
    const View& view = surfaces.view;
    const Plane& depth = surfaces.depth;
    const Floats3 normal = view.axes * point.normal;
    const Floats3 ray = view.orthographic ? Floats3(Vec3{}) : unproject(view, at.pixel(), 1);
    const Floats2 heading =
        normalize(Floats2{normal.x - ray.x * normal.z, normal.y - ray.y * normal.z}) *
        Vec2{1, -pixel_aspect};
    const auto ahead = [&](float pixels) { return at.pixel() + heading * pixels; };
    const Floats z = at.depth(depth);
    const Bools at_edge =
        max(nearest(depth, ahead(width)), nearest(depth, ahead(width + 2))) > z + threshold;
    if (!any(at_edge)) return 0;
    // On a plane, 1/z falls as much ahead as it rises behind.
    const Floats rise = max(1 / nearest(depth, ahead(-width - 1)) - 1 / z, 0);
    const Floats limit =
        max(z + threshold, 1 / max(1 / z - select(rise < 0.25F / z, 2 * rise, 0), 1e-12F));
    const Floats lit = Bilinear(depth, ahead(width)).of_each([&](Ints index) {
      const auto beyond = [&](const Plane& plane) {
        return select(gather(plane.row(0), index) > limit, 1, 0);
      };
      return lerp(beyond(depth), beyond(other_depth), gather(other_share.row(0), index));
    });
    return select(at_edge, lit, 0);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const SurfacePoint point = surfaces.point(at);
    const Floats amount =
        select(point.exists,
               mode == Mode::kDepth ? equal_width(point, at)
                                    : pow(1 - sat(dot(point.normal, point.toward_camera)), power),
               0);
    return only ? as_mask(amount) : Rgba{c.rgb + Floats3(color) * (amount * c.a), c.a};
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Rim)

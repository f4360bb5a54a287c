#include "filters/light/surfaces.h"

SSFX_SIMD_BEGIN

struct Rim : Effect {
  static constexpr About kAbout{
      .name = "rim",
      .scope = Scope::kSurfaces,
      .summary = "Light along the edges of things",
      .needs = "normal,camera",
      .example = "--power 4 --color 0.5,0.8,1.2",
      .details =
          "`fresnel` adds `color * (1 - sat(N.V))^power`. `depth` adds `color` where the depth, "
          "one "
          "width along the normal on the screen, is greater by the threshold: a rim of equal "
          "width. A plane that merely recedes gets none."};

  enum class Mode : uint8_t { kFresnel, kDepth };
  const Mode mode = option.choice<Mode>("mode", "fresnel|depth", "By angle, or of equal width");
  const Vec3 color = option.color("color", {0.4F, 0.5F, 0.6F}, "The light's colour");
  const float power =
      option.number("power", 4, {0.01F, 100}, "fresnel: higher gives a thinner rim");
  const float width = option.number("width", 3, {0, 1000, "pixels"}, "depth: the rim's width");
  const float threshold =
      option.number("threshold", 0.3F, kDistance, "depth: the step that counts as an edge");
  const bool only = only_option(option);

  Surfaces surfaces;
  float pixel_aspect = 1;

  void prepare(Frame& frame) {
    if (mode == Mode::kDepth) frame.depth();
    surfaces.read(frame, false);
    pixel_aspect = frame.screen().pixel_aspect;
  }

  Floats equal_width(const SurfacePoint& point, const At& at) const {
    const View& view = surfaces.view;
    const Plane& depth = surfaces.depth;
    const Floats3 normal = view.axes * point.normal;
    const Floats3 ray = view.orthographic ? Floats3(Vec3{}) : unproject(view, at.pixel(), 1);
    const Floats2 step =
        normalize(Floats2{normal.x - ray.x * normal.z, normal.y - ray.y * normal.z}) *
        Vec2{width, -width * pixel_aspect};
    const Floats z = at.read(depth);
    // On a plane, 1/z falls as much ahead as it rises behind.
    const Floats rise = max(1 / nearest(depth, at.pixel() - step) - 1 / z, 0);
    const Floats plane = 1 / max(1 / z - select(rise < 0.25F / z, 2 * rise, 0), 1e-12F);
    const Floats limit = max(z + threshold, plane);
    return Bilinear(depth, at.pixel() + step).of(depth, [&](Floats there) {
      return select(there > limit, 1, 0);
    });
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

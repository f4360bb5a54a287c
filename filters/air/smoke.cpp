#include "filters/kernels/noise.h"
#include "filters/kernels/sampling.h"
#include "filters/kernels/world.h"

SSFX_SIMD_BEGIN

struct Smoke : Effect {
  static constexpr About kAbout{
      .name = "smoke",
      .scope = Scope::kSurfaces,
      .summary = "A cloud of smoke in the world",
      .needs = "depth,world",
      .example = "--sphere 2.2,4,0.8,3 --density 2",
      .details =
          "A volume, integrated along each ray up to the surface. With `--noise 0` it is even: "
          "`lerp(color, c, exp(-density * path))`. Noise carves billows out of it, which shade "
          "each other. They are fixed in the world and drift with the wind."};

  const std::vector<float> sphere_numbers = Sphere::declare(option);
  const std::vector<float> corners =
      option.numbers("box", "X0,Y0,Z0,X1,Y1,Z1", kCoordinate,
                     "Fills a box in place of a sphere, given by two opposite corners");
  const float density = option.number("density", 1.5F, kDensity, "How thick the smoke is");
  const Vec3 color = option.color("color", grey(0.65F), "The smoke's colour where it is lit");
  const float noise = option.number("noise", 1, kShare, "How much the smoke billows; 0 is even");
  const std::optional<float> scale =
      option.number("scale", kExtent, "The size of a billow (default: a sixth of the smoke's)");
  const std::vector<float> wind =
      option.numbers("wind", "X,Y,Z", {-1e6F, 1e6F, "scene units a second"},
                     "How billows drift (default: slowly upward)");
  const std::optional<Vec3> light =
      light_option(option, "The direction toward the light that shades the billows");
  const bool spill = option.flag("spill", "Covers transparent pixels too, raising alpha");
  const int seed = seed_option(option);

  Plane depth;
  View view;
  /// A box's radius is half of its shortest side.
  Sphere sphere;
  Vec3 half_size, drift, toward_light;
  float frequency = 1;
  /// The grid's spacing in pixels, and its rows.
  int cell = 1, rows = 0;
  /// For each step, one above the other: the thickness so far, as a share of even smoke's along the
  /// whole ray; and the cover so far that is in shade.
  Planes<2> met;
  static constexpr int kSteps = 40;

  void check() const {
    option.only("scale|wind|light|seed", noise > 0 || option.is_keyframed("noise"),
                "with --noise above 0");
    option.exclude("sphere", "box");
    for (size_t axis = 0; axis < 3 && !corners.empty(); ++axis) {
      if (corners[axis] == corners[axis + 3])
        fail<UsageError>("--box: its corners must differ on every axis");
    }
  }

  void prepare(Frame& frame) {
    depth = frame.depth();
    view = frame.placed_view();
    sphere = Sphere::of(sphere_numbers, frame);
    half_size = grey(sphere.radius);
    if (!corners.empty()) {
      const auto half = [&](size_t axis) {
        return std::abs(corners[axis + 3] - corners[axis]) / 2;
      };
      half_size = {half(0), half(1), half(2)};
      sphere = {Vec3{corners[0] + corners[3], corners[1] + corners[4], corners[2] + corners[5]} / 2,
                std::min({half(0), half(1), half(2)})};
    }
    const float mean_size =
        std::cbrt(half_size.x) * std::cbrt(half_size.y) * std::cbrt(half_size.z);
    frequency = 1 / scale.value_or(mean_size / 3);
    drift = (wind.empty() ? frame.up() * (0.2F * sphere.radius) : Vec3{wind[0], wind[1], wind[2]}) *
            frame.seconds();
    toward_light = light.value_or(usual_light(frame));
    const Box picture = hull(frame.screen().display, frame.screen().data);
    cell = ceil_div(std::max(picture.width, picture.height), 480);
    if (noise > 0) march(frame.bounds());
  }

  /// Of the shape grown by `margin`, in front of the camera. Empty if the ray misses it.
  Span span_of(const Ray& ray, Floats margin) const {
    Span span = sphere.span(ray, margin);
    if (!corners.empty()) {
      const Floats3 inverse =
          each(ray.direction, [](Floats d) { return 1 / copy_sign(max(abs(d), 1e-12F), d); });
      const Floats3 middle = (Floats3(sphere.center) - ray.origin) * inverse;
      const Floats3 reach =
          each(inverse, [](Floats v) { return abs(v); }) * (splat(margin) + half_size);
      span = {greatest(middle - reach), least(middle + reach)};
    }
    const Floats enter = clamp(span.enter, 0, kFarAway);
    return {enter, max(span.leave, enter)};
  }

  /// Above 0 inside a billow. They thin out toward the shape's surface, so that it does not show.
  Floats billow(Floats3 p, int octaves) const {
    const Floats3 local = p - sphere.center;
    const Floats inside =
        corners.empty() ? sphere.radius - length(local)
                        : least(Floats3(half_size) - each(local, [](Floats v) { return abs(v); }));
    return fractal_noise((p - drift) * (0.5F * frequency), octaves, seed) - 0.47F -
           0.45F * sqr(sat(1 - inside * (1.8F / sphere.radius)));
  }

  /// Marches the rays of a coarse grid through all the smoke, and keeps what each has met at every
  /// step. A pixel looks that up at its own depth, so silhouettes stay sharp (Wronski 2014,
  /// "Volumetric Fog").
  void march(Box bounds) {
    const int columns = ceil_div(bounds.width, cell) + 1;
    rows = ceil_div(bounds.height, cell) + 1;
    met = {Plane(columns, rows * (kSteps + 1), 0), Plane(columns, rows * (kSteps + 1), 0)};
    for_each_vector({0, 0, columns, rows}, [&](int x, int y) {
      const Ray ray =
          view_ray(view, (pixel_centers(x, y) - Vec2{0.5F, 0.5F}) * static_cast<float>(cell));
      const Floats reach = length(ray.origin - sphere.center) + length(half_size);
      const Span widened = span_of(ray, 2 * static_cast<float>(cell) * pixel_size(view, reach));
      if (!any(widened.leave > widened.enter)) return;
      const Span span = span_of(ray, 0);
      const Floats step = (span.leave - span.enter) / kSteps;
      Floats sum = 0;
      Floats clear = 1;
      Floats lit = 0;
      for (int i = 0; i < kSteps; ++i) {
        const Floats3 p = ray.at(span.enter + step * (static_cast<float>(i) + 0.5F));
        const Floats here = billow(p, 5);
        const Floats thickness = lerp(1, sat(here * 14) * 2, noise);
        if (any(thickness > 0)) {
          const Floats shade =
              sat(0.5F + 4 * billow(p + toward_light * (0.25F / frequency), 4) - 2.5F * here);
          const Floats taken = clear * (1 - exp(-thickness * density * step));
          lit += taken * (1 - 0.88F * noise * shade);
          clear = clear - taken;
        }
        sum += thickness;
        store(sum / kSteps, met[0].row((i + 1) * rows + y) + x);
        store(1 - clear - lit, met[1].row((i + 1) * rows + y) + x);
      }
    });
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Ray ray = view_ray(view, at.pixel());
    const Span span = span_of(ray, 0);
    const Floats whole = span.leave - span.enter;
    Floats path = clamp(at.depth(depth) * ray.stretch - span.enter, 0, whole);
    if (!any(path > 0)) return c;
    Floats shaded = 0;
    if (noise > 0) {
      const Floats steps = min(path / max(whole, 1e-20F) * kSteps, kSteps - 1e-3F);
      const Floats2 place = at.pixel() * (1 / static_cast<float>(cell)) + Vec2{0.5F, 0.5F};
      const Bilinear around(met[0], place);
      const auto look_up = [&](const Plane& plane) {
        const Ints slice = ints(rows * plane.stride());
        const auto in = [&](Ints start) {
          return around.of_each([&](Ints index) { return gather(plane.row(0), start + index); });
        };
        return lerp(in(to_ints(steps) * slice), in(to_ints(steps) * slice + slice), fract(steps));
      };
      path = whole * look_up(met[0]);
      shaded = look_up(met[1]);
    }
    const Floats cover = 1 - exp(-density * path);
    const Rgba smoke{Floats3(color) * max(cover - shaded, 0), cover};
    return spill ? over(smoke, c) : Rgba{c.rgb * (1 - cover) + smoke.rgb * c.a, c.a};
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Smoke)

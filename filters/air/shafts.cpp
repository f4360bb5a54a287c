#include "filters/kernels/interleave.h"
#include "filters/kernels/shadow_map.h"

SSFX_SIMD_BEGIN

struct Shafts : Effect {
  static constexpr About kAbout{
      .name = "shafts",
      .scope = Scope::kSurfaces,
      .summary = "Rays of light through the air",
      .needs = "depth",
      .example = "--at 0.2,0.14 --intensity 1 --density 0.15 --color 1,0.7,0.35",
      .details =
          "It draws god rays. Adds `color * intensity * light`. With `--map`, `light` is the "
          "integral of `density * "
          "exp(-density * t)` over the lit parts of the view ray. Without one, it is how much "
          "background lies between the pixel and the light on the screen, times `1 - exp(-density "
          "* "
          "z)`, fading away from the light."};

  const std::optional<Vec3> light = light_option(option, "The direction toward the light");
  const std::optional<Vec2> source =
      option.point("at", std::nullopt,
                   "The light's place in the picture, in place of --light (default: top centre)");
  const Strings map_files = option.files(
      "map",
      "A shadow map from the light, for true volumetric rays; repeat for cascades, finest first");
  const float intensity = option.number("intensity", 0.5F, kFactor, "The rays' strength");
  const Vec3 color = option.color("color", {1, 0.85F, 0.6F}, "The rays' colour");
  const float density = option.number("density", 0.08F, kDensity, "How thick the air is");

  Plane scattered;

  void check() const {
    option.only("light|at", map_files.empty(), "without --map");
    option.exclude("light", "at");
  }

  Plane through_maps(Frame& frame) const {
    constexpr int kSteps = 24;
    const ShadowMaps maps = read_shadow_maps(option, map_files);
    const View view = frame.placed_view();
    const Plane& depth = frame.depth();
    const auto scattering = [&](int x, int y) {
      return 1 - exp(-density * min(load(depth, x, y), kFarAway) *
                     view_ray(view, pixel_centers(x, y)).stretch);
    };
    const Plane lit = gather_interleaved(
        compute_plane(
            frame.bounds(),
            [&](int x, int y) {
              const Ray ray = view_ray(view, pixel_centers(x, y));
              const Floats stride = scattering(x, y) / kSteps;
              const Floats offset = interleaved_offset(x, y);
              Floats sum = 0;
              for (int i = 0; i < kSteps; ++i) {  // Each step scatters as much as any other.
                const Floats distance =
                    log(1 - stride * (offset + static_cast<float>(i))) / -std::max(density, 1e-20F);
                Floats open = 1;
                Floats blocked = 0;
                for (const auto& map : maps) {
                  const Floats3 local = to_camera(map->view, ray.at(distance));
                  const Floats2 texel = project(map->view, local);
                  const Floats share = open * inside_border(map->depth, texel, local.z, 1e-3F);
                  if (any(share > 0))
                    blocked += select(nearest(map->depth, texel) < local.z, share, 0);
                  open = open - share;
                }
                sum += 1 - blocked;
              }
              return sum / kSteps;
            }),
        nearness_of(depth));
    return compute_plane(frame.bounds(),
                         [&](int x, int y) { return load(lit, x, y) * scattering(x, y); });
  }

  /// The light on the screen, in homogeneous pixels: it may be beside or behind the camera.
  Vec3 on_screen(Frame& frame) const {
    if (!light) {
      const Vec2 pixel = frame.screen().to_pixel(source.value_or(Vec2{0.5F, 0}));
      return {pixel.x, pixel.y, 1};
    }
    const View view = frame.view();
    const Vec3 local = view.axes * *light;
    if (view.orthographic) return Vec3{local.x, -local.y, 0} * frame.screen().display_size().x;
    return {view.focal.x * local.x + view.principal.x * local.z,
            view.focal.y * local.y + view.principal.y * local.z, local.z};
  }

  /// Paths toward the light add up, so five passes of four taps take 1,024 samples: no bands.
  Plane across_screen(Frame& frame) const {
    const Plane& depth = frame.depth();
    const Vec3 sun = on_screen(frame);
    const Screen screen = frame.measured_screen();
    const Vec2 middle = screen.to_pixel({0.5F, 0.5F});
    const Vec2 scale = screen.to_half_diagonals();
    const Vec2 away = Vec2{sun.x, sun.y} - middle * sun.z;
    // Paths stay about as long as the picture, wherever the light is.
    const float norm =
        std::max(std::abs(sun.z), length(Vec2{away.x * scale.x, away.y * scale.y}) / 2) + 1e-9F;
    const Vec3 goal = sun / norm;

    Plane open = compute_plane(frame.bounds(), [&](int x, int y) {
      const Floats2 toward = Floats2(Vec2{goal.x, goal.y}) - pixel_centers(x, y) * goal.z;
      // Air scatters mostly forward, so the background is brightest around the light.
      const Floats glare = goal.z > 0 ? 1 / (1 + sqr(3 * length(toward * scale))) : 0;
      return select(is_finite(load(depth, x, y)), 0, lerp(0.1F, 1, glare));
    });
    for (int pass = 0; pass < 5; ++pass) {
      const float stride = std::ldexp(0.5F, 2 * (pass - 4));
      float shrinks[4];
      float weights[4];
      float total = 0;
      for (int tap = 0; tap < 4; ++tap) {
        const float way = stride * static_cast<float>(tap);
        shrinks[tap] = std::abs(goal.z) > 1e-6F ? -std::expm1(-goal.z * way) / goal.z : way;
        total += weights[tap] = std::exp(-0.5F * way);
      }
      open = compute_plane(frame.bounds(), [&](int x, int y) {
        const Floats2 pixel = pixel_centers(x, y);
        const Floats2 toward = Floats2(Vec2{goal.x, goal.y}) - pixel * goal.z;
        Floats sum = load(open, x, y);
        for (int tap = 1; tap < 4; ++tap)
          sum += Bilinear(open, pixel + toward * shrinks[tap]).of(open) * weights[tap];
        return sum / total;
      });
    }
    return compute_plane(frame.bounds(), [&](int x, int y) {
      return load(open, x, y) * (1 - exp(-density * min(load(depth, x, y), kFarAway)));
    });
  }

  void prepare(Frame& frame) {
    scattered = map_files.empty() ? across_screen(frame) : through_maps(frame);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    return add_glow(c, Floats3(color * intensity) * at.read(scattered));
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Shafts)

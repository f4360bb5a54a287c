#include "filters/effect.h"
#include "filters/rays/marcher.h"
#include "filters/rays/ray_budget.h"

SSFX_SIMD_BEGIN

struct Bounce : Effect {
  static constexpr About kAbout{
      .name = "bounce",
      .scope = Scope::kSurfaces,
      .summary = "One bounce of diffuse light, so that colours bleed onto what is near",
      .needs = "depth,normal,camera",
      .example = "--strength 1.5",
      .details =
          "It gives a render with direct light only some global illumination: `c + strength * "
          "albedo * light`, "
          "where `light` is the cosine-weighted mean of the surfaces that a point sees within the "
          "radius. "
          "The background adds nothing, since the render has its light already. A surface that the "
          "frame's border cuts is taken to go on."};

  const float radius = option.number("radius", 20, kExtent, "How far light is gathered from");
  const float strength =
      option.number("strength", 1, {0, 100}, "Scales the added light; 1 is physical");
  const int asked_rays = rays_option(option);
  const bool only = option.flag("only", "Writes the added light in place of the picture");
  Surfaces surfaces;
  Planes<3> light;

  struct Point {
    Floats3 origin, normal;
    Bools open;
  };

  /// The light that comes back along a ray.
  SSFX_INLINE Floats3 arriving(const Pyramid& colors, const Probe& ray, const Hit& hit) const {
    const View& view = surfaces.view;
    const Ints index = pixel_index(surfaces.depth, hit.pixel);
    const auto there = [&](const Plane& plane) { return gather(plane.row(0), index); };
    const Floats z = there(surfaces.depth);
    const Floats3 way = unproject(view, hit.pixel, min(z, kFarAway)) - ray.origin;
    const Floats3 normal =
        view.axes *
        Floats3{there(surfaces.normals[0]), there(surfaces.normals[1]), there(surfaces.normals[2])};
    const Floats facing = -dot(normal, ray.direction);
    // A ray that left the frame meets the plane of the last surface that it passed over.
    const Floats height = -dot(normal, way);
    const Floats distance = select(hit.found, length(way), height / max(facing, 1e-9F));
    const Bools counts = ray.open & is_finite(z) & (hit.found | ((height > 0) & (facing > 0)));
    // A side that the camera does not see is likely in shade.
    const Floats weight = sat(5 - 5 * distance / radius) * select(facing > 0, 1, 0.3F);
    const Floats cell =
        clamp(power_of_two(hit.way * select(hit.found, 0.06F, 0.3F)), 2, Pyramid::kCoarsest);
    return colors.read(hit.pixel, 1 / cell) * select(counts, weight, 0);
  }

  void prepare(Frame& frame, const Fragments& fragments) {
    const Plane& depth = frame.depth();
    surfaces.read(frame, false);
    surfaces.unmix_normals(fragments);
    surfaces.read_albedo(frame);
    const View& view = surfaces.view;
    const Marcher marcher(depth, view);
    const Pyramid colors = color_pyramid(
        frame.color(), 2, [&](int x, int y) { return depth.at(x, y) < kInfinity; }, {});
    const int rays = ray_count(asked_rays, frame.screen(), 1);
    const auto point_at = [&](const RaySource& source) -> std::optional<Point> {
      const Floats z = source.read(depth);
      const Floats3 normal = view.axes * source.read(surfaces.normals);
      const Bools open = source.inside & is_finite(z) & (dot(normal, normal) > 0);
      if (!any(open)) return std::nullopt;
      return Point{unproject(view, source.pixel(), z) + normal * (0.8F * pixel_size(view, z)),
                   normal, open};
    };
    const auto launch = [&](const RaySource& source, const Point& point, int number) {
      const auto [across, along] = tangents(point.normal);
      const auto [u, v] = source.sample(number, rays);
      const Floats3 aside = across * std::cos(2 * kPi * v) + along * std::sin(2 * kPi * v);
      return Probe{point.origin, aside * std::sqrt(u) + point.normal * std::sqrt(1 - u), point.open,
                   0.2F};
    };
    const auto land = [&](const Point& /*point*/, const Probe& ray, const Hit& hit) {
      return Arrival{arriving(colors, ray, hit) * strength, select(ray.open, kInfinity, 0)};
    };
    Gathered gathered = gather_light(marcher, frame.bounds(), rays, point_at, launch, land);
    gathered.denoise(nearness_of(depth), surfaces.normals, rays >= 16 ? 2 : rays >= 4 ? 4 : 8);
    light = gathered.light;
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats3 added = surfaces.albedo(c, at) *
                          Floats3{at.read(light[0]), at.read(light[1]), at.read(light[2])} * c.a;
    return {only ? added : c.rgb + added, c.a};
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Bounce)

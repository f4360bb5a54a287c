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

  /// The light that comes back along a ray.
  Floats3 arriving(const Marcher& marcher, const Pyramid& colors, Floats3 origin, Floats3 direction,
                   Bools open) const {
    const View& view = surfaces.view;
    const Hit hit = marcher.trace(origin, direction, open, 0.2F);
    const Ints index = pixel_index(surfaces.depth, hit.pixel);
    const auto there = [&](const Plane& plane) { return gather(plane.row(0), index); };
    const Floats z = there(surfaces.depth);
    const Floats3 way = unproject(view, hit.pixel, min(z, kFarAway)) - origin;
    const Floats3 normal =
        view.axes *
        Floats3{there(surfaces.normals[0]), there(surfaces.normals[1]), there(surfaces.normals[2])};
    const Floats facing = -dot(normal, direction);
    // A ray that left the frame meets the plane of the last surface that it passed over.
    const Floats height = -dot(normal, way);
    const Floats distance = select(hit.found, length(way), height / max(facing, 1e-9F));
    const Bools counts = open & is_finite(z) & (hit.found | ((height > 0) & (facing > 0)));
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
    Gathered gathered(frame.bounds());
    for_each_ray_source(frame.bounds(), [&](const RaySource& source) {
      const Floats z = source.read(depth);
      const Floats3 normal = view.axes * source.read(surfaces.normals);
      const Bools open = source.inside & is_finite(z) & (dot(normal, normal) > 0);
      if (!any(open)) return;
      const Floats3 origin =
          unproject(view, source.pixel(), z) + normal * (0.8F * pixel_size(view, z));
      const auto [across, along] = tangents(normal);
      Floats3 sum = Vec3{};
      for (int ray = 0; ray < rays; ++ray) {
        const auto [u, v] = source.sample(ray, rays);
        const Floats3 direction =
            (across * std::cos(2 * kPi * v) + along * std::sin(2 * kPi * v)) * std::sqrt(u) +
            normal * std::sqrt(1 - u);
        sum += arriving(marcher, colors, origin, direction, open);
      }
      gathered.write(source, sum * (strength / static_cast<float>(rays)),
                     select(open, kInfinity, 0));
    });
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

#include "filters/effect.h"
#include "filters/rays/mirror.h"
#include "filters/rays/ray_budget.h"
#include "lib/chain/matte.h"

SSFX_SIMD_BEGIN

struct Reflect : Effect {
  static constexpr About kAbout{
      .name = "reflect",
      .scope = Scope::kSurfaces,
      .summary = "Screen-space reflections, sharp or rough",
      .needs = "depth,normal,camera",
      .example = "--reflectance 0.3 --roughness 0.1",
      .details =
          "It makes surfaces wet or polished: `lerp(c, reflected, F)`, with Schlick's Fresnel term "
          "F. "
          "Roughness is GGX's, squared as in Blender, so a reflection is sharp at contact and "
          "stretches with distance. Only what the camera sees can be reflected. Any other ray "
          "takes the environment, "
          "whose map is laid out as for `sky`."};

  const NumberOrSource reflectance = option.number_or_source(
      "reflectance", 0.04F, kShare, "How much a surface reflects when it is seen head-on");
  const NumberOrSource roughness =
      option.number_or_source("roughness", 0.1F, kShare, "Blurs the reflection; 0 is a mirror");
  const ColorOrFile environment = option.color_or_file(
      "environment",
      "A colour or a sky map, for rays that find nothing (default: the frame's background)");
  const int asked_rays = rays_option(option);
  Surfaces surfaces;
  Plane reflectances;
  Planes<3> reflected;

  void check() const {
    Matte::check("reflectance", reflectance.source);
    Matte::check("roughness", roughness.source);
  }

  /// A microfacet's normal, by how much of it is seen, with z along the surface's (Dupuy and
  /// Benyoub 2023, "Sampling Visible GGX Normals with Spherical Caps").
  SSFX_INLINE static Floats3 microfacet(Floats3 to_eye, Floats alpha, Vec2 sample) {
    const Floats3 eye = normalize(Floats3{to_eye.x * alpha, to_eye.y * alpha, to_eye.z});
    const Floats z = (1 - sample.x) * (1 + eye.z) - eye.z;
    const Floats aside = sqrt(sat(1 - sqr(z)));
    const Floats3 half = eye + Floats3{aside * std::cos(2 * kPi * sample.y),
                                       aside * std::sin(2 * kPi * sample.y), z};
    return normalize(Floats3{half.x * alpha, half.y * alpha, half.z + 1e-9F});
  }

  /// In the camera's space, but for `to_eye`, which is in the surface's.
  struct Point {
    Floats3 position, normal, eye, to_eye;
    Floats alpha;
    Bools open;
  };

  SSFX_INLINE Probe launch(const RaySource& source, const Point& point, int number,
                           int rays) const {
    const View& view = surfaces.view;
    const auto& [position, normal, eye, to_eye, alpha, open] = point;
    const auto [across, along] = tangents(normal);
    const Floats3 facet = microfacet(to_eye, alpha, source.sample(number, rays));
    const Floats3 out = facet * (2 * dot(facet, to_eye)) - to_eye;
    // Rays start all over the pixel, which smooths the edges of what they find.
    const auto [u, v] = source.sample(number * 5 % rays, rays);
    const Floats3 moved =
        unproject(view, source.pixel() + Vec2{u - 0.5F, v - 0.5F} * (rays > 1 ? 1 : 0),
                  position.z) -
        position;
    const Floats3 origin = position + moved + eye * (-dot(moved, normal) / max(to_eye.z, 0.1F));
    return Mirror::ray(origin + normal * (0.6F * pixel_size(view, position.z)),
                       across * out.x + along * out.y + normal * out.z, open & (out.z > 0), alpha);
  }

  Plane plane_for(Frame& frame, std::string_view name, const NumberOrSource& value) const {
    return value.source.empty() ? Plane()
                                : Matte(frame, name, value.source, option.folder()).coverage();
  }

  void prepare(Frame& frame, const Fragments& fragments) {
    const Plane& depth = frame.depth();
    surfaces.read(frame, false);
    surfaces.unmix_normals(fragments);
    reflectances = plane_for(frame, "reflectance", reflectance);
    const Plane roughnesses = plane_for(frame, "roughness", roughness);
    const View& view = surfaces.view;
    const bool rough = roughnesses || roughness.number > 0;
    const Mirror mirror(frame, option, environment, rough);
    const int rays = ray_count(asked_rays, frame.screen(), 1);
    const auto point_at = [&](const RaySource& source) -> std::optional<Point> {
      const Floats z = source.read(depth);
      const Floats3 normal = view.axes * source.read(surfaces.normals);
      Bools open = source.inside & is_finite(z) & (dot(normal, normal) > 0);
      for (const Plane* matte : {&blend.mask, &blend.selection}) {
        if (*matte) open = open & (source.read(*matte) > 0);
      }
      if (!any(open)) return std::nullopt;
      const Floats alpha = sqr(roughnesses ? source.read(roughnesses) : roughness.number);
      const Floats3 position = unproject(view, source.pixel(), z);
      const Floats3 eye = view.orthographic ? Floats3(Vec3{0, 0, -1}) : -normalize(position);
      const auto [across, along] = tangents(normal);
      const Floats3 to_eye{dot(eye, across), dot(eye, along), max(dot(eye, normal), 1e-3F)};
      return Point{position, normal, eye, to_eye, alpha, open};
    };
    const float sharing = 1 / std::sqrt(static_cast<float>(rays));
    const auto land = [&](const Point& point, const Probe& ray, const Hit& hit) {
      const Floats cosine = dot(ray.direction, point.normal);
      // Smith's term.
      const Floats unmasked = 2 * cosine / (cosine + sqrt(lerp(sqr(cosine), 1, sqr(point.alpha))));
      return Arrival{
          mirror.seen(ray, hit, point.alpha) * select(ray.open & (cosine > 0), unmasked, 0),
          select(point.open, 0.2F + select(ray.open, hit.way, 0) * point.alpha * sharing, 0)};
    };
    Gathered gathered = gather_light(
        mirror.marcher(), frame.bounds(), rays, point_at,
        [&](const RaySource& source, const Point& point, int number) {
          return launch(source, point, number, rays);
        },
        land);
    gathered.denoise(nearness_of(depth), surfaces.normals, rough ? 4 : 1);
    reflected = gathered.light;
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const SurfacePoint point = surfaces.point(at);
    const Floats share = fresnel(reflectances ? at.inner(reflectances) : reflectance.number,
                                 dot(point.normal, point.toward_camera));
    return veil(c, {at.read(reflected[0]), at.read(reflected[1]), at.read(reflected[2])},
                select(point.exists, share, 0));
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Reflect)

#include "filters/light/surfaces.h"

SSFX_SIMD_BEGIN

struct Relight : Effect {
  static constexpr About kAbout{
      .name = "relight",
      .scope = Scope::kSurfaces,
      .summary = "New suns, point lights and ambient light",
      .needs = "normal,camera",
      .example =
          "--replace --sun 0.8,0.3,0.3,1.2,0.5,0.2 --point=-1,-1,1.5,0.5,1.2,3 --ambient-sky 0.1",
      .details =
          "It changes the lighting without a new render. It uses Lambert and GGX on the albedo, or "
          "on the colour if there is none. Nothing casts a "
          "shadow. A light's colour is what a white surface that faces it shows: a Blender sun's "
          "strength over pi. A point light has that at one scene unit, and falls with the square "
          "of the distance. With no light given there is a warm key and a cool fill."};

  std::vector<Light> suns =
      option.lights("sun", "Adds a sun: the direction toward it, and its colour");
  const std::vector<Light> points =
      option.lights("point", "Adds a point light: its position, and its colour");
  const Vec3 sky = option.color("ambient-sky", grey(0), "Ambient light on surfaces that face up");
  const std::optional<Vec3> horizon = option.color(
      "ambient-horizon", "Ambient light on surfaces that face sideways (default: halfway)");
  const Vec3 ground =
      option.color("ambient-ground", grey(0), "Ambient light on surfaces that face down");
  const float roughness = option.number("roughness", 0.5F, kShare, "The roughness of all surfaces");
  const float metallic = option.number("metallic", 0, kShare, "How metallic all surfaces are");
  const float specular =
      option.number("specular", 1, kFactor, "Scales the highlights; 0 is Lambert alone");
  const bool replace =
      option.flag("replace", "Replaces the render's lighting, and does not add to it");

  Surfaces surfaces;
  Vec3 up;

  void check() const {
    option.only("roughness", specular > 0 || option.is_keyframed("specular"),
                "with --specular above 0");
    for (const Light& sun : suns) {
      if (sun.where == Vec3{}) fail<UsageError>("--sun: 0,0,0 points nowhere");
    }
  }

  void prepare(Frame& frame) {
    surfaces.read(frame, !points.empty());
    surfaces.read_albedo(frame);
    up = frame.up();
    if (suns.empty() && points.empty() && !horizon && !option.given("ambient-sky") &&
        !option.given("ambient-ground")) {
      suns = {{from_upright(frame, {0.7F, -0.4F, 0.4F}), {0.6F, 0.42F, 0.24F}},
              {from_upright(frame, {-0.8F, 0.3F, 0.2F}), {0.08F, 0.14F, 0.26F}}};
    }
    for (Light& sun : suns) sun.where = normalize(sun.where);
  }

  /// The BRDF times pi N.L: GGX with Smith's height-correlated shadowing (Heitz 2014) and
  /// Schlick's Fresnel.
  Floats3 reflected(const SurfacePoint& point, Floats3 albedo, Floats3 toward_light) const {
    const Floats cos_light = max(dot(point.normal, toward_light), 0);
    const Floats3 diffuse = albedo * ((1 - metallic) * cos_light);
    if (specular == 0 || !any(cos_light > 0)) return diffuse;
    const float alpha2 = square(square(std::max(roughness, 0.05F)));
    const Floats3 halfway = normalize(toward_light + point.toward_camera);
    const Floats cos_view = max(dot(point.normal, point.toward_camera), 1e-3F);
    const Floats scatter = sqr(sqr(sat(dot(point.normal, halfway))) * (alpha2 - 1) + 1);
    const auto spread = [&](Floats cosine) { return sqrt(lerp(alpha2, 1, sqr(cosine))); };
    const Floats masking = cos_light * spread(cos_view) + cos_view * spread(cos_light);
    const Floats grazing = 1 - sat(dot(toward_light, halfway));
    const Floats3 fresnel =
        lerp(lerp(grey(0.04F), albedo, metallic), grey(1), sqr(sqr(grazing)) * grazing);
    return diffuse + fresnel * (0.5F * specular * alpha2 * cos_light / (scatter * masking));
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const SurfacePoint point = surfaces.point(at);
    if (!any(point.exists)) return c;
    const Floats3 albedo = surfaces.albedo(c, at);
    const Floats rise = dot(point.normal, up);
    Floats3 light = albedo * lerp(Floats3(horizon.value_or((sky + ground) / 2)),
                                  select(rise > 0, sky, ground), abs(rise));
    for (const Light& sun : suns) light += reflected(point, albedo, sun.where) * sun.color;
    for (const Light& lamp : points) {
      const Floats3 way = Floats3(lamp.where) - point.position;
      light += reflected(point, albedo, normalize(way)) * lamp.color / max(dot(way, way), 1e-8F);
    }
    return {select(point.exists & surfaces.takes_light(c),
                   replace ? light * c.a : c.rgb + light * c.a, c.rgb),
            c.a};
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Relight)

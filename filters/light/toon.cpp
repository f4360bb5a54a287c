#include "filters/light/surfaces.h"

SSFX_SIMD_BEGIN

struct Toon : Effect {
  static constexpr About kAbout{
      .name = "toon",
      .scope = Scope::kSurfaces,
      .summary = "Cel shading, from bands of shade to the whole anime look",
      .needs = "normal,camera",
      .example = "--bands 3",
      .details =
          "The albedo, or the colour where there is none, is lit where `0.5 N.L + 0.5` passes the "
          "threshold. Shade multiplies it by the shadow colour or the ramp. A ramp runs from "
          "deepest shade at its left to the edge of the light at its right; its upper half is day "
          "and its lower half night, taken when the light is below the horizon.\n\n"
          "In the control pass, R picks the layer (0 plain, 0.5 hair, 1 metal), G forces shade, B "
          "masks highlights, and A picks the row in the ramp's half, from the top. A highlight is "
          "where `N.H > 1 - size`, never in shade. Hair's also needs `N.V > 0.6`. Metal adds the "
          "matcap; without a control pass, everything does.\n\n"
          "A face map is read by the uv pass. It is painted for light from the side where u is 1, "
          "and mirrored for the other. A pixel is in shade when the light's angle from the face's "
          "front, about the up axis and as 0..1 of 180 degrees, is above its value."};

  const std::optional<Vec3> light =
      light_option(option, "The direction toward the light (default: high, left, in front)");
  const float threshold = option.number("threshold", 0.65F, kShare,
                                        "Where shade turns to light; higher gives more shade");
  const int bands =
      option.integer("bands", 2, {2, 64}, "The number of tones, the lit one included");
  const Vec3 shadow_color =
      option.color("shadow-color", {0.36F, 0.33F, 0.5F}, "The tint of the deepest shade");
  const std::string ramp_file =
      option.file("ramp", "A ramp image that tints the shade, in place of --shadow-color");
  const std::optional<float> night =
      option.level("night", 1, kShare, "Uses the ramp's night half; 0 uses its day half");
  const std::vector<float> sizes = option.numbers(
      "specular-size", "PLAIN,HAIR,METAL", kShare,
      "The size of highlights on plain surfaces, hair and metal", {0.01F, 0.04F, 0.05F});
  const std::vector<float> intensities = option.numbers(
      "specular-intensity", "PLAIN,HAIR,METAL", kFactor,
      "The strength of highlights on plain surfaces, hair and metal", {0.3F, 0.25F, 1});
  const std::string control_source =
      option.source("control", "An AOV that picks the material, forces shade and masks highlights");
  const std::string matcap_file =
      option.file("matcap", "A matcap (an image of a lit ball) for metal");
  const std::string emission_source =
      option.source("emission", "An emission pass, which is added to the result");
  const std::string face_file =
      option.file("face-map", "The angle at which each point of a face falls into shade");
  const std::optional<Vec3> face_forward =
      option.direction("face-forward", "Where the face looks (default: at the camera)");
  const std::string face_source =
      option.source("face-mask", "A matte of the face (default: everywhere)");

  Surfaces surfaces;
  Vec3 toward_light;
  float darkness = 0;
  Texture ramp, matcap, face_map;
  Channels::Source control;
  Planes<3> emission;
  std::vector<Plane> uv;
  Plane face_mask;
  float face_angle = 0;
  bool face_mirrored = false, smooth = true;

  void prepare_face(Frame& frame) {
    face_map = Texture::read(option, face_file, frame, Content::kData);
    uv = frame.channels().planes(Role::kUv);
    if (!face_source.empty())
      face_mask = Matte(frame, "face-mask", face_source, option.folder()).coverage();
    const Vec3 up = frame.up();
    const Vec3 right = normalize(cross(up, face_forward.value_or(-surfaces.view.forward())));
    face_mirrored = dot(toward_light, right) < 0;
    face_angle =
        std::abs(std::atan2(dot(toward_light, right), dot(toward_light, cross(right, up)))) / kPi;
  }

  void prepare(Frame& frame) {
    surfaces.read(frame, false);
    surfaces.read_albedo(frame);
    for (const Plane& plane : surfaces.normals) plane.extend_rows();
    smooth = !frame.channels().overrides.raw_edges;
    toward_light = light.value_or(usual_light(frame));
    ramp = Texture::read(option, ramp_file, frame);
    matcap = Texture::read(option, matcap_file, frame);
    darkness = night.value_or(ramp && dot(toward_light, frame.up()) < 0 ? 1 : 0);
    if (!control_source.empty()) {
      control = frame.source(control_source, option.folder(), Content::kData).copied();
      if (control.planes.size() < 3)
        fail<FrameError>("--control: '{}' needs three or four channels", control_source);
    }
    if (!emission_source.empty()) {
      std::vector<Plane> planes =
          frame.source(emission_source, option.folder(), Content::kColor).copied().planes;
      planes.resize(3, planes.back());
      emission = {planes[0], planes[1], planes[2]};
    }
    if (!face_file.empty()) prepare_face(frame);
  }

  void check() const {
    option.only("bands|shadow-color", ramp_file.empty(), "without --ramp");
    option.only("face-forward|face-mask", !face_file.empty(), "with --face-map");
  }

  /// How much `N . direction` changes across a pixel.
  Floats change_along(Floats3 direction, const At& at) const {
    if (!smooth) return 0;
    return change_per_pixel([&](int dx, int dy) {
      const int y = std::clamp(at.y + dy, 0, surfaces.normals[0].height() - 1);
      return dot(load3(surfaces.normals, at.x + dx, y), direction);
    });
  }

  Floats face_light(const At& at) const {
    const Floats u = at.inner(uv[0]);
    const Floats2 place{face_mirrored ? 1 - u : u, 1 - at.inner(uv[1])};
    return soft_step(at_uv(face_map.color[0], place).of(face_map.color[0]) - face_angle,
                     smooth ? 0.015F : 0);
  }

  /// What shade multiplies by, at 0..1 from its deepest to the edge of the light.
  Floats3 shade_color(Floats level, Floats change, const At& at) const {
    if (!ramp) {
      const auto steps = static_cast<float>(bands - 1);
      const Floats edge = clamp(floor(level * steps + 0.5F), 1, steps);
      const Floats tone =
          min(edge - 1 + soft_step(level * steps - edge, change * steps), steps - 1);
      return lerp(shadow_color * lerp(grey(1), {0.45F, 0.5F, 0.8F}, darkness), Floats3(grey(1)),
                  tone / steps);
    }
    const Vec2 size = ramp.size();
    const float rows = std::max(std::floor(size.y / 2), 1.0F);
    const Floats row =
        0.5F + (control.alpha ? clamp(floor(at.inner(control.alpha) * rows), 0, rows - 1) : 0);
    const auto half = [&](float top) { return ramp.rgb({level * size.x, row + top}); };
    if (darkness == 0 || darkness == 1) return half(darkness * (size.y - rows));
    return lerp(half(0), half(size.y - rows), darkness);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const SurfacePoint point = surfaces.point(at);
    if (!any(point.exists) && !emission[0]) return c;
    const Floats3 paint = control.planes.empty()
                              ? Floats3(Vec3{0, 0, 1})
                              : Floats3{at.inner(control.planes[0]), at.inner(control.planes[1]),
                                        at.inner(control.planes[2])};
    const Bools metal = paint.x > 0.75F;
    const Bools hair = (paint.x > 0.25F) & !metal;
    const auto by_layer = [&](const std::vector<float>& values) {
      return select(metal, values[2], select(hair, values[1], values[0]));
    };

    const Floats lambert = 0.5F * dot(point.normal, toward_light) + 0.5F;
    // Far from the edge of a band, the neighbours need not be asked.
    const bool near_edge = bands > 2 || any(abs(lambert - threshold) < 0.15F);
    const Floats change = near_edge ? min(0.5F * change_along(toward_light, at), 0.3F) : 0;
    Floats lit = soft_step(lambert - threshold, change);
    if (face_map) lit = lerp(lit, face_light(at), face_mask ? at.inner(face_mask) : 1);
    lit *= 1 - sat(paint.y);
    const float span = std::max(threshold, 1e-6F);
    const Floats3 tint =
        all(lit == 1) ? Floats3(grey(1))
                      : lerp(shade_color(sat(lambert / span), change / span, at), grey(1), lit);

    // Lamps and mirrors have no diffuse albedo.
    const Floats3 albedo = surfaces.albedo(c, at);
    Floats3 result = select(greatest(albedo) > 1e-4F, albedo * c.a, c.rgb) * tint;

    const Floats3 halfway = normalize(point.toward_camera + toward_light);
    const Floats gleam = dot(point.normal, halfway) - 1 + by_layer(sizes);
    if (any(gleam > -0.05F)) {
      const Floats facing = soft_step(dot(point.normal, point.toward_camera) - 0.6F,
                                      change_along(point.toward_camera, at));
      result +=
          splat(soft_step(gleam, min(change_along(halfway, at), 0.1F)) * select(hair, facing, 1) *
                lit * sat(paint.z) * select(by_layer(sizes) > 0, by_layer(intensities), 0) * c.a);
    }
    if (matcap && (control.planes.empty() || any(metal))) {
      const Floats3 n = surfaces.view.axes * point.normal;
      const Floats3 shine =
          matcap.rgb(Floats2{0.5F + 0.5F * n.x, 0.5F - 0.5F * n.y} * matcap.size());
      result += shine * (control.planes.empty() ? c.a : select(metal, c.a, 0));
    }
    const Rgba shaded{select(point.exists & surfaces.takes_light(c), result, c.rgb), c.a};
    return emission[0] ? add_glow(shaded, at.here(emission)) : shaded;
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Toon)

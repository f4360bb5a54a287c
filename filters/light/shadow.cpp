#include "filters/kernels/interleave.h"
#include "filters/kernels/shadow_map.h"
#include "filters/light/surfaces.h"

SSFX_SIMD_BEGIN

struct Shadow : Effect {
  static constexpr About kAbout{
      .name = "shadow",
      .scope = Scope::kSurfaces,
      .summary = "Shadows from a light's depth map, or contact shadows without one",
      .needs = "depth,normal,camera",
      .example = "--map test_images/courtyard-sun.exr --strength 0.8",
      .details =
          "It adds cast shadows to a render that has none: `c * lerp(1, color, strength * "
          "blocked)`. Each pixel's position, pushed along its "
          "normal, "
          "is compared with the map, less `max(slope-bias (1 - N.L), bias)`. Each tap of the "
          "filter "
          "follows the surface's plane, so a soft shadow needs no more bias. Cascades blend over "
          "the outer twentieth of a map. Without a map, a ray is marched toward the light through "
          "the frame's own depth, so only what is in the picture casts a shadow."};

  const Strings map_files =
      option.files("map", "The light's depth map; repeat for cascades, finest first");
  const std::optional<float> bias =
      option.number("bias", kDistance,
                    "Moves surfaces toward the light, against shadow acne (default: half a texel)");
  const std::optional<float> slope_bias = option.number(
      "slope-bias", kDistance, "The bias where light grazes a surface (default: a texel)");
  const std::optional<float> normal_bias = option.number(
      "normal-bias", kDistance,
      "Moves surfaces along their normals, against shadow acne (default: half a texel)");
  const float softness =
      option.number("softness", 1.5F, {0, 256, "texels"}, "How soft the shadow's edge is");
  const float strength = option.number("strength", 0.6F, kShare, "How dark the shadow is");
  const Vec3 color = option.color("color", grey(0), "The tint of full shadow");
  const std::optional<Vec3> light =
      light_option(option, "The direction toward the light, for contact shadows");
  const std::optional<float> reach =
      option.number("length", kExtent, "The longest contact shadow (default: half a metre)");
  const std::optional<float> thickness =
      option.number("thickness", kExtent,
                    "How thick objects are taken to be, for contact shadows (default: the length)");
  const bool only = only_option(option);

  Surfaces surfaces;
  ShadowMaps maps;
  Plane contact;

  /// Percentage-closer filtering under a tent (Reeves et al. 1987), on the receiver's plane.
  Floats filtered(const ShadowMap& map, Floats3 local, Floats3 normal, Floats2 texel,
                  Floats slack) const {
    const float radius = std::max(softness, 0.501F);
    const int step = ceil_int(radius / 4);
    const auto stride = static_cast<float>(step);
    const int taps = ceil_int(2 * radius / stride);
    const Floats size = pixel_size(map.view, local.z);
    const Floats3 ray = map.view.orthographic ? Floats3(Vec3{0, 0, 1}) : local / local.z;
    const Floats tilt = size / max(-dot(normal, ray), 0.15F);
    const Floats2 slope{normal.x * tilt, normal.y * tilt * (map.view.focal.x / map.view.focal.y)};
    const auto first = [&](Floats middle) {
      return (floor((middle - radius - 0.5F) * (1 / stride)) + 1) * stride + 0.5F - middle;
    };
    const Floats2 corner{first(texel.x), first(texel.y)};
    const Ints column = to_ints(floor(clamp(texel.x + corner.x, -1e6F, 1e6F)));
    const Ints row = to_ints(floor(clamp(texel.y + corner.y, -1e6F, 1e6F)));
    constexpr int kMostTaps = 8;
    Ints columns[kMostTaps];
    Floats weights[kMostTaps];
    Floats depths[kMostTaps];
    Floats across = 0;
    for (int i = 0; i < taps; ++i) {
      const Floats dx = corner.x + static_cast<float>(i * step);
      columns[i] = clamp(column + ints(i * step), 0, map.depth.width() - 1);
      across += weights[i] = max(radius - abs(dx), 0);
      depths[i] = local.z - slack + slope.x * dx;
    }
    Floats sum = 0;
    Floats down = 0;
    for (int j = 0; j < taps; ++j) {
      const Floats dy = corner.y + static_cast<float>(j * step);
      const Ints start =
          clamp(row + ints(j * step), 0, map.depth.height() - 1) * ints(map.depth.stride());
      Floats hidden = 0;
      for (int i = 0; i < taps; ++i) {
        hidden += select(gather(map.depth.row(0), start + columns[i]) < depths[i] + slope.y * dy,
                         weights[i], 0);
      }
      const Floats weight = max(radius - abs(dy), 0);
      sum += hidden * weight;
      down += weight;
    }
    return sum / max(across * down, 1e-12F);
  }

  Floats in_maps(const SurfacePoint& point) const {
    Floats open = select(point.exists, 1, 0);
    Floats sum = 0;
    for (const auto& map : maps) {
      if (!any(open > 0)) break;
      const Floats size = pixel_size(map->view, to_camera(map->view, point.position).z);
      const auto given = [&](std::optional<float> value, float texels) {
        return value ? Floats(*value) : size * texels;
      };
      const Floats3 local =
          to_camera(map->view, point.position + point.normal * given(normal_bias, 0.5F));
      const Floats2 texel = project(map->view, local);
      const Floats share =
          open * inside_border(map->depth, texel, local.z, map == maps.back() ? 0.002F : 0.05F);
      if (!any(share > 0)) continue;
      const Floats cosine = dot(point.normal, toward_eye(map->view, point.position));
      const Floats slack = max(given(slope_bias, 1) * (1 - sat(cosine)), given(bias, 0.5F));
      const Floats hidden = filtered(*map, local, map->view.axes * point.normal, texel, slack);
      sum += select(share > 0, share * max(hidden, sat(cosine * -20)), 0);
      open = open - share;
    }
    return sum;
  }

  Plane in_contact(Frame& frame) const {
    constexpr int kSteps = 16;
    const View& view = surfaces.view;
    const Vec3 toward = view.axes * light.value_or(usual_light(frame));
    const float way = reach.value_or(0.5F / frame.metres_per_unit());
    const float deep = thickness.value_or(way);
    const Plane found = compute_plane(frame.bounds(), [&](int x, int y) {
      const Floats z = load(surfaces.depth, x, y);
      if (!any(is_finite(z))) return Floats(0);
      const Floats3 normal = view.axes * load3(surfaces.normals, x, y);
      const Floats3 start = unproject(view, pixel_centers(x, y), min(z, kFarAway));
      const Floats lift = normal_bias ? Floats(*normal_bias) : pixel_size(view, z);
      const Floats offset = interleaved_offset(x, y);
      Floats most = 0;
      for (int i = 0; i < kSteps; ++i) {
        const Floats share = (offset + static_cast<float>(i)) / kSteps;
        const Floats3 p = start + normal * lift + Floats3(toward) * (way * share);
        const Floats2 pixel = project(view, p);
        const Floats there = nearest(surfaces.depth, pixel);
        // What lies in the surface's own plane casts no shadow on it.
        const Floats3 caster =
            unproject(view, {floor(pixel.x) + 0.5F, floor(pixel.y) + 0.5F}, min(there, kFarAway));
        const Bools hit = (p.z - there > bias.value_or(0)) & (p.z - there < deep) &
                          (dot(caster - start, normal) > lift) & is_inside(surfaces.depth, pixel);
        most = max(most, select(hit, sat(4 * (1 - share)), 0));
      }
      return select(is_finite(z), most, 0);
    });
    return gather_interleaved(found, nearness_of(surfaces.depth));
  }

  void prepare(Frame& frame, const Fragments& fragments) {
    frame.depth();
    surfaces.read(frame, !map_files.empty());
    maps = read_shadow_maps(option, map_files);
    if (!maps.empty()) return;
    surfaces.unmix_normals(fragments);
    contact = in_contact(frame);
  }

  void check() const {
    option.only("light|length|thickness", map_files.empty(), "without --map");
    option.only("slope-bias|softness", !map_files.empty(), "with --map");
    option.only("strength|color", !only, "without --only");
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats amount = contact ? at.read(contact) : in_maps(surfaces.point(at));
    return only ? as_mask(amount) : Rgba{c.rgb * lerp(grey(1), color, strength * amount), c.a};
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Shadow)

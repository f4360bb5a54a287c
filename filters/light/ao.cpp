#include "filters/kernels/interleave.h"
#include "filters/light/surfaces.h"

SSFX_SIMD_BEGIN

struct Ao : Effect {
  static constexpr About kAbout{
      .name = "ao",
      .scope = Scope::kSurfaces,
      .summary = "Ambient occlusion",
      .needs = "depth,normal,camera",
      .example = "--radius 1.5 --strength 1.3",
      .details =
          "`c * (1 - strength * occlusion)`. Occlusion is the cosine-weighted share of the sky "
          "that "
          "surfaces within the radius hide, from their horizons in 32 directions. `--only` writes "
          "it: 0 in the open."};

  const std::optional<float> given_radius =
      option.number("radius", kExtent, "How far it looks (default: a metre)");
  const float strength = option.number("strength", 1, {0, 100}, "Scales the occlusion");
  const bool only = only_option(option);

  Surfaces surfaces;
  float radius = 1;
  Plane occlusion;

  struct Receiver {
    Floats2 pixel;
    /// In the camera's space.
    Floats3 position, normal, toward_camera;
  };

  /// The cosine of the angle from the view to the highest thing in one direction.
  Floats horizon(const Receiver& from, Floats3 direction, Floats offset, Floats tangent) const {
    constexpr int kSteps = 12;
    constexpr float kFadeEnd = 1.15F;
    const View& view = surfaces.view;
    const Floats size = pixel_size(view, from.position.z);
    const Floats2 heading =
        normalize(project(view, from.position + direction * size * 8) - from.pixel);
    const Floats reach =
        min(kFadeEnd * radius / size, 2.0F * static_cast<float>(surfaces.depth.width()));
    Floats highest = tangent;
    for (int i = 0; i < kSteps; ++i) {
      const Floats share = (offset + static_cast<float>(i)) / kSteps;
      const Floats2 target = from.pixel + heading * (1 + reach * share * (0.4F + 0.6F * share));
      const Floats2 pixel{floor(target.x) + 0.5F, floor(target.y) + 0.5F};
      const Floats3 way =
          unproject(view, pixel, min(nearest(surfaces.depth, pixel), kFarAway)) - from.position;
      const Floats distance = length(way);
      const Bools counts = (dot(way, from.normal) > 0.04F * distance + 0.25F * size) &
                           is_inside(surfaces.depth, pixel);
      // What is about to leave the radius fades, or its edge would show as bands.
      const Floats cosine = lerp(tangent, dot(way, from.toward_camera) / distance,
                                 sat((kFadeEnd - distance / radius) / 0.3F));
      highest = max(highest, select(counts, cosine, -1));
    }
    return highest;
  }

  /// What is hidden on one side of a slice through the view, after Jimenez et al. 2016.
  Floats hidden(const Receiver& from, Floats3 direction, Floats offset) const {
    const Floats along = dot(from.normal, direction);
    const Floats facing = max(dot(from.normal, from.toward_camera), 1e-3F);
    const auto seen_up_to = [&](Floats cosine) {
      const Floats sine = sqrt(max(1 - sqr(cosine), 0));
      return 0.5F * (facing * sqr(sine) + along * (acos(cosine) - sine * cosine));
    };
    const Floats tangent = -along / length(Floats2{along, facing});
    return seen_up_to(tangent) - seen_up_to(horizon(from, direction, offset, tangent));
  }

  Floats occlusion_at(int x, int y) const {
    constexpr int kSlices = 2;
    const View& view = surfaces.view;
    const Floats z = load(surfaces.depth, x, y);
    if (!any(is_finite(z))) return 0;
    Receiver from{pixel_centers(x, y), unproject(view, pixel_centers(x, y), min(z, kFarAway)),
                  view.axes * load3(surfaces.normals, x, y), Vec3{0, 0, -1}};
    if (!view.orthographic) from.toward_camera = -normalize(from.position);
    const Floats3 right = normalize(cross(from.toward_camera, Vec3{0, 1, 0}));
    const Floats3 up = cross(right, from.toward_camera);
    const Floats turn = interleaved_offset(x, y);
    Floats sum = 0;
    for (int slice = 0; slice < kSlices; ++slice) {
      const Floats angle = (turn + static_cast<float>(slice)) * (kPi / kSlices);
      const Floats3 direction = right * sin(angle + kPi / 2) + up * sin(angle);
      const Floats offset = fract(turn * 7 + 0.5F * static_cast<float>(slice));
      sum += hidden(from, direction, offset) + hidden(from, -direction, offset);
    }
    return select(is_finite(z + sum), sum / kSlices, 0);
  }

  void prepare(Frame& frame, const Fragments& fragments) {
    frame.depth();
    surfaces.read(frame, false);
    surfaces.unmix_normals(fragments);
    radius = given_radius.value_or(1 / frame.metres_per_unit());
    occlusion = gather_interleaved(
        compute_plane(frame.bounds(), [&](int x, int y) { return occlusion_at(x, y); }),
        nearness_of(surfaces.depth));
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats amount = sat(strength * at.read(occlusion));
    return only ? as_mask(amount) : Rgba{c.rgb * (1 - amount), c.a};
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Ao)

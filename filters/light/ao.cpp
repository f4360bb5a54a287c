#include "filters/kernels/interleave.h"
#include "filters/light/surfaces.h"

SSFX_SIMD_BEGIN

struct Ao : Effect {
  static constexpr About kAbout{
      .name = "ao",
      .scope = Scope::kSurfaces,
      .summary = "Ambient occlusion, which darkens creases and contacts",
      .needs = "depth,normal,camera",
      .example = "--radius 1.5 --strength 1.3",
      .details =
          "It grounds objects that seem to float: `c * (1 - strength * occlusion)`. Occlusion is "
          "the cosine-weighted share of the sky that surfaces within the radius hide, from their "
          "horizons in 64 directions. It fades out a little past the radius. `--only` writes it: "
          "0 in the open."};

  const std::optional<float> given_radius = option.number(
      "radius", kExtent, "How far away a surface can be and still occlude (default: a metre)");
  const float strength = option.number("strength", 1, {0, 100}, "How dark the occlusion is");
  const bool only = only_option(option);

  Surfaces surfaces;
  float radius = 1;
  Plane occlusion;

  static constexpr int kPeriod = 4;

  /// Depth with every fourth column side by side. Pixels that look the same ways are then
  /// neighbours, and read what they look at with a plain load (Bavoil 2014, "Deinterleaved
  /// Texturing for Cache-Efficient Interleaved Sampling").
  struct Columns {
    Planes<kPeriod> phases;

    explicit Columns(const Plane& depth)
        : phases(make_planes<kPeriod>(ceil_div(depth.width(), kPeriod), depth.height())) {
      for_each_row(depth.height(), [&](int y) {
        for (int x = -kPeriod * Plane::kMargin; x < kPeriod * (phases[0].width() + Plane::kMargin);
             ++x)
          phases[x & 3].row(y)[x >> 2] =
              x < 0 || x >= depth.width() ? kFarAway : std::min(depth.at(x, y), kFarAway);
      });
    }
    SSFX_INLINE Floats at(int x, int y) const { return load(phases[x & 3], x >> 2, y); }
  };

  /// One look of a march across the screen.
  struct Step {
    int dx, dy;
    float pixels;
    /// From the pixel's ray to the other's, at a depth of 1.
    Vec2 aside;
  };
  struct Heading {
    Vec2 aside;
    std::vector<Step> steps;
  };
  using Headings = std::array<Heading, 4>;

  struct Receiver {
    int x, y;
    /// In the camera's space.
    Floats3 position, normal, toward_camera;
    /// A pixel's width there, and the widest that any lane's radius is, in pixels.
    Floats size;
    float reach;
  };

  /// An occluder fades between these distances, in radii. The march steps over the highest point
  /// within the radius, so a fade that is centred on it would come out too light.
  static constexpr float kFadeStart = 0.85F, kFadeEnd = 1.45F;

  /// Each pixel of a block of 4x4 has its own four, so that the block has 64.
  Headings headings_of(int x, int y) const {
    const float turn = interleaved_step(x, y);
    const Vec2 focal = surfaces.view.focal;
    const auto widest =
        static_cast<float>(std::max(surfaces.depth.width(), surfaces.depth.height()));
    Headings headings;
    for (size_t i = 0; i < headings.size(); ++i) {
      const float angle = (turn + static_cast<float>(i)) * (kPi / 2);
      const Vec2 way{std::cos(angle), std::sin(angle) * focal.y / focal.x};
      headings[i].aside = {std::cos(angle), std::sin(angle)};
      const float offset = std::fmod(turn * 7 + 0.25F * static_cast<float>(i), 1.0F);
      for (int n = 0;; ++n) {
        const float pixels = 1 + 7 * std::expm1(0.2F * (static_cast<float>(n) + offset));
        if (pixels > widest) break;
        const auto [dx, dy] =
            std::array{floor_int(way.x * pixels + 0.5F), floor_int(way.y * pixels + 0.5F)};
        headings[i].steps.push_back(
            {dx, dy, pixels, {static_cast<float>(dx) / focal.x, static_cast<float>(dy) / focal.y}});
      }
    }
    return headings;
  }

  /// The cosine of the angle from the view to the highest thing in one direction.
  SSFX_INLINE Floats horizon(const Receiver& from, const Columns& depth, const Heading& heading,
                             Floats tangent) const {
    const bool flat = surfaces.view.orthographic;
    const Floats2 ray =
        Floats2{from.position.x, from.position.y} * (flat ? 1 : 1 / from.position.z);
    const Floats own_tilt = dot(Floats3{ray.x, ray.y, flat ? 0.0F : 1.0F}, from.normal);
    const Floats ground = dot(from.position, from.normal) + 0.25F * from.size;
    const float limit = kFadeEnd * radius;
    const float fade = 1 / ((kFadeEnd - kFadeStart) * radius);
    Floats highest = 0;
    for (const auto& [dx, dy, pixels, aside] : heading.steps) {
      const auto [x, y] = std::array{from.x + dx, from.y + dy};
      if (pixels > from.reach || y < 0 || y >= surfaces.depth.height() || x <= -kPeriod * kLanes ||
          x >= surfaces.depth.width())
        break;
      const Floats z = depth.at(x, y);
      const Floats tilt = own_tilt + aside.x * from.normal.x + aside.y * from.normal.y;
      const Floats height = (flat ? tilt + z * from.normal.z : tilt * z) - ground;
      // Most looks meet the receiver's own plane, or something far before or behind it.
      if (!any((height > 0) & (abs(z - from.position.z) < limit))) continue;
      const Floats2 seen = (ray + aside) * (flat ? 1 : z);
      const Floats3 way = Floats3{seen.x, seen.y, z} - from.position;
      const Floats squared = dot(way, way);

      const Floats inverse = rough_inverse_sqrt(squared);
      const Floats distance = squared * inverse;
      // What is about to leave the radius fades, or its edge would show as bands.
      const Floats near = sat((limit - distance) * fade);
      const Floats rise =
          (dot(way, from.toward_camera) * inverse - tangent) * sqr(near) * (3 - 2 * near);
      highest = max(highest, select(height > 0.04F * distance, rise, 0));
    }
    return tangent + highest;
  }

  /// What is hidden on one side of a slice through the view, after Jimenez et al. 2016.
  SSFX_INLINE Floats hidden(const Receiver& from, const Columns& depth,
                            const Heading& heading) const {
    const Floats3 flat{heading.aside.x, heading.aside.y, 0};
    const Floats3 direction = flat - from.toward_camera * dot(flat, from.toward_camera);
    const Floats squared = dot(direction, direction);
    const Floats along = dot(from.normal, direction) / sqrt(squared);
    const Floats facing = max(dot(from.normal, from.toward_camera), 1e-3F);
    const auto seen_up_to = [&](Floats cosine) {
      const Floats sine = sqrt(max(1 - sqr(cosine), 0));
      return 0.5F * (facing * sqr(sine) + along * (acos(cosine) - sine * cosine));
    };
    const Floats tangent = -along / length(Floats2{along, facing});
    const Floats highest = horizon(from, depth, heading, tangent);
    if (!any(highest > tangent)) return 0;
    // Off the lens's axis, even turns on the screen are uneven turns about the view.
    return (seen_up_to(tangent) - seen_up_to(highest)) * abs(from.toward_camera.z) / squared;
  }

  /// Of the pixels at x, x + 4, x + 8...
  [[gnu::flatten]] Floats occlusion_at(const Columns& depth, const Headings& headings, int x,
                                       int y) const {
    const View& view = surfaces.view;
    const Floats z = depth.at(x, y);
    if (!any(z < kFarAway)) return 0;
    const Floats columns = counting_from(0) * kPeriod + static_cast<float>(x);
    const Ints index = to_index(min(columns, static_cast<float>(surfaces.depth.width() - 1)));
    const auto normal = [&](int axis) { return gather(surfaces.normals[axis].row(y), index); };
    const Floats3 position = unproject(view, {columns + 0.5F, static_cast<float>(y) + 0.5F}, z);
    const Floats size = pixel_size(view, z);
    const Receiver from{x,
                        y,
                        position,
                        view.axes * Floats3{normal(0), normal(1), normal(2)},
                        view.orthographic ? Floats3(Vec3{0, 0, -1}) : -normalize(position),
                        size,
                        greatest_lane(kFadeEnd * radius / size) + 1};
    Floats sum = 0;
    for (const Heading& heading : headings) sum += hidden(from, depth, heading);
    return select((z < kFarAway) & is_finite(sum), sum / 2, 0);
  }

  Plane raw_occlusion() const {
    const Columns depth(surfaces.depth);
    std::array<Headings, 16> headings;
    for (int i = 0; i < 16; ++i) headings[i] = headings_of(i % kPeriod, i / kPeriod);
    Plane raw(surfaces.depth.width(), surfaces.depth.height());
    for_each_row(raw.height(), [&](int y) {
      for (int phase = 0; phase < kPeriod; ++phase) {
        for (int x = phase; x < raw.width(); x += kPeriod * kLanes) {
          float lanes[kLanes];
          store(occlusion_at(depth, headings[y % kPeriod * kPeriod + phase], x, y), lanes);
          for (int i = 0, to = x; i < kLanes && to < raw.width(); ++i, to += kPeriod)
            raw.at(to, y) = lanes[i];
        }
      }
    });
    return raw;
  }

  /// 1 on a flat face, and 0 where the normal turns by more than 2 degrees in 4 pixels.
  Plane flatness() const {
    for (const Plane& plane : surfaces.normals) plane.extend_rows();
    Plane flat = compute_plane(surfaces.depth.bounds(), [&](int x, int y) {
      Floats turn = 0;
      for (const Plane& plane : surfaces.normals) {
        turn += sqr(load_near(plane, x + 2, y) - load_near(plane, x - 2, y)) +
                sqr(load_near(plane, x, y + 2) - load_near(plane, x, y - 2));
      }
      return max(1 - turn * (1 / (0.035F * 0.035F)), 0);
    });
    flat.extend_rows();
    return flat;
  }

  /// A corner enters the 64 directions one by one, which draws bands about a tenth of the radius
  /// wide. They are evened out along each flat face, at doubling spacings (Dammertz et al. 2010),
  /// each time by less than one direction can hide.
  Plane debanded(Plane values, const Plane& nearness) const {
    constexpr float kMostChange = 0.5F / 64;
    const Plane flat = flatness();
    for (int spacing = 2; spacing <= 8; spacing *= 2) {
      // A spacing counts in full up to a twentieth of the radius, and not at all from a tenth.
      const float too_wide = 20 * static_cast<float>(spacing) / radius;
      for (const int dx : {spacing, 0}) {
        const int dy = spacing - dx;
        values.extend_rows();
        values = compute_plane(values.bounds(), [&](int x, int y) {
          const auto bend = [&](const Plane& plane) {
            return load_near(plane, x - dx, y - dy) + load_near(plane, x + dx, y + dy) -
                   2 * load(plane, x, y);
          };
          const Floats near = load(nearness, x, y);
          const Floats size = pixel_size(surfaces.view, load(surfaces.depth, x, y));
          const Floats change = clamp(0.25F * bend(values), -kMostChange, kMostChange) *
                                sat(2 - size * too_wide) * load(flat, x, y) *
                                load_near(flat, x - dx, y - dy) * load_near(flat, x + dx, y + dy);
          return load(values, x, y) + select(abs(bend(nearness)) < 0.002F * near, change, 0);
        });
      }
    }
    return values;
  }

  void prepare(Frame& frame, const Fragments& fragments) {
    frame.depth();
    surfaces.read(frame, false);
    surfaces.unmix_normals(fragments);
    radius = given_radius.value_or(1 / frame.metres_per_unit());
    const Plane nearness = nearness_of(surfaces.depth);
    occlusion = debanded(gather_interleaved(raw_occlusion(), nearness), nearness);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats amount = sat(strength * at.read(occlusion));
    return only ? as_mask(amount) : Rgba{c.rgb * (1 - amount), c.a};
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Ao)

// What the effects that place things in the world share.
#if defined(SSFX_FILTERS_KERNELS_WORLD_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_KERNELS_WORLD_H
#undef SSFX_FILTERS_KERNELS_WORLD_H
#else
#define SSFX_FILTERS_KERNELS_WORLD_H
#endif

#include "filters/effect.h"

SSFX_SIMD_BEGIN

/// From a frame's world to one where z is up and a camera usually looks along y.
inline Mat3 to_upright(Frame& frame) {
  switch (frame.up_axis()) {
    case Axis::kX:
      return {{0, 1, 0}, {0, 0, 1}, {1, 0, 0}};
    case Axis::kY:
      return {{1, 0, 0}, {0, 0, -1}, {0, 1, 0}};
    case Axis::kZ:
      break;
  }
  return {};
}

/// A vector that is given with z up, in the frame's world.
inline Vec3 from_upright(Frame& frame, Vec3 v) { return transposed(to_upright(frame)) * v; }

/// The light of an effect that is given none: high, to the left and in front.
inline Vec3 usual_light(Frame& frame) {
  return normalize(from_upright(frame, {-0.6F, -0.45F, 0.65F}));
}

inline std::optional<Vec3> light_option(Options& option, std::string_view help) {
  return option.direction("light", help);
}

/// How high above a level the points lie that a camera sees.
struct Heights {
  Heights() = default;
  Heights(Frame& frame, float level) : view(frame.placed_view()) {
    const Vec3 up = view.axes * frame.up();
    across = {up.x / view.focal.x, up.y / view.focal.y};
    ahead = up.z;
    eye = dot(view.position, frame.up()) - level;
  }

  /// The height at which a pixel's ray starts, and what it gains for each unit of depth.
  SSFX_INLINE Floats2 along(Floats2 pixel) const {
    const Floats2 aside = (pixel - view.principal) * across;
    const Floats lift = aside.x + aside.y;
    return view.orthographic ? Floats2{eye + lift, ahead} : Floats2{eye, ahead + lift};
  }
  SSFX_INLINE Floats at(Floats2 pixel, Floats z) const {
    const Floats2 ray = along(pixel);
    return ray.x + ray.y * min(z, kFarAway);
  }

  View view;
  Vec2 across;
  float ahead = 0, eye = 0;
};

/// Where a ray is inside a shape. `leave` is less than `enter` if it misses.
struct Span {
  Floats enter, leave;
};

struct Sphere {
  Vec3 center;
  float radius = 0;

  static std::vector<float> declare(Options& option) {
    std::vector<float> values =
        option.numbers("sphere", "X,Y,Z,R", kCoordinate,
                       "A sphere's centre and radius (default: 1.5 metres, just above the origin)");
    if (!values.empty() && values[3] <= 0) fail<UsageError>("--sphere: its radius must be above 0");
    return values;
  }
  static Sphere of(const std::vector<float>& values, Frame& frame) {
    if (!values.empty()) return {{values[0], values[1], values[2]}, values[3]};
    const float metre = 1 / frame.metres_per_unit();
    return {frame.up() * (0.8F * metre), 1.5F * metre};
  }

  /// How far along the ray it comes closest to the centre, and how close.
  SSFX_INLINE Floats2 approach(const Ray& ray) const {
    const Floats along = dot(Floats3(center) - ray.origin, ray.direction);
    return {along, length(ray.at(along) - center)};
  }
  /// A ray that misses gets an empty span, where it comes closest.
  SSFX_INLINE Span span(const Ray& ray, Floats margin) const {
    const Floats2 closest = approach(ray);
    const Floats half = sqrt(max(sqr(radius + margin) - sqr(closest.y), 0));
    return {closest.x - half, closest.x + half};
  }
};

/// From a point to a camera, a light or a projector.
SSFX_INLINE Floats3 toward_eye(const View& view, Floats3 p) {
  return view.orthographic ? Floats3(-view.forward()) : normalize(Floats3(view.position) - p);
}

/// 1 well inside a projected image, falling to 0 over its border, and 0 behind the projector.
SSFX_INLINE Floats inside_border(const Plane& image, Floats2 texel, Floats z, float border) {
  const Floats u = texel.x * (1 / static_cast<float>(image.width()));
  const Floats v = texel.y * (1 / static_cast<float>(image.height()));
  return select(z > 0, sat(min(min(u, 1 - u), min(v, 1 - v)) * (1 / std::max(border, 1e-6F))), 0);
}

/// The width of a pixel in the world, at a depth.
SSFX_INLINE Floats pixel_size(const View& view, Floats z) {
  return (view.orthographic ? Floats(1) : abs(z)) * (1 / view.focal.x);
}

/// How much a value changes across a pixel, given `value(dx, dy)` at its neighbours.
template <class Value>
SSFX_INLINE Floats change_per_pixel(const Value& value) {
  const Floats here = value(0, 0);
  return abs(minmod(value(1, 0) - here, here - value(-1, 0))) +
         abs(minmod(value(0, 1) - here, here - value(0, -1)));
}

/// The share of a pixel in which `value` is above 0, when it changes so much across the pixel.
SSFX_INLINE Floats soft_step(Floats value, Floats change) {
  return sat(0.5F + value / max(change, 1e-20F));
}

SSFX_SIMD_END

#endif

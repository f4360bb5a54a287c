// Reads planes between their pixels.
#if defined(SSFX_FILTERS_KERNELS_SAMPLING_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_KERNELS_SAMPLING_H
#undef SSFX_FILTERS_KERNELS_SAMPLING_H
#else
#define SSFX_FILTERS_KERNELS_SAMPLING_H
#endif

#include "lib/simd/floats3.h"

SSFX_SIMD_BEGIN

/// Keeps a coordinate in 0..most, even a NaN.
SSFX_INLINE Floats held(Floats coordinate, int most) {
  return min(select(coordinate > 0, coordinate, 0), static_cast<float>(most));
}

/// The pixel that each point lies in, clamped, for any plane of that size.
SSFX_INLINE Ints pixel_index(const Plane& plane, Floats2 point) {
  return to_ints(held(point.y, plane.height() - 1)) * ints(plane.stride()) +
         to_ints(held(point.x, plane.width() - 1));
}

SSFX_INLINE Floats nearest(const Plane& plane, Floats2 point) {
  return gather(plane.row(0), pixel_index(plane, point));
}

SSFX_INLINE Bools is_inside(const Plane& plane, Floats2 point) {
  return (point.x >= 0) & (point.y >= 0) & (point.x < static_cast<float>(plane.width())) &
         (point.y < static_cast<float>(plane.height()));
}

/// The four pixels around each point, for any plane of that size. Borders clamp.
class Bilinear {
 public:
  SSFX_INLINE Bilinear(const Plane& like, Floats2 point) {
    const Floats x = held(point.x - 0.5F, like.width() - 1);
    const Floats y = held(point.y - 0.5F, like.height() - 1);
    phase_ = {fract(x), fract(y)};
    first_ = to_ints(y) * ints(like.stride()) + to_ints(x);
    right_ = to_ints(select(phase_.x > 0, 1, 0));
    down_ = to_ints(select(phase_.y > 0, static_cast<float>(like.stride()), 0));
  }

  /// Interpolates `value(index)` of the four pixels.
  template <class Value>
  SSFX_INLINE Floats of_each(const Value& value) const {
    const Ints below = first_ + down_;
    return lerp(lerp(value(first_), value(first_ + right_), phase_.x),
                lerp(value(below), value(below + right_), phase_.x), phase_.y);
  }
  SSFX_INLINE Floats of(const Plane& plane) const {
    return of_each([&](Ints index) { return gather(plane.row(0), index); });
  }
  template <size_t Count>
  SSFX_INLINE Floats3 rgb_of(const Planes<Count>& planes) const {
    return {of(planes[0]), of(planes[1]), of(planes[2])};
  }

 private:
  Floats2 phase_;
  Ints first_, right_, down_;
};

/// An image at 0..1 from its top left.
SSFX_INLINE Bilinear at_uv(const Plane& like, Floats2 uv) {
  return {like,
          {uv.x * static_cast<float>(like.width()), uv.y * static_cast<float>(like.height())}};
}

SSFX_SIMD_END

#endif

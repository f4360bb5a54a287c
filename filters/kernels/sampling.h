// Reads planes between their pixels.
#if defined(SSFX_FILTERS_KERNELS_SAMPLING_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_KERNELS_SAMPLING_H
#undef SSFX_FILTERS_KERNELS_SAMPLING_H
#else
#define SSFX_FILTERS_KERNELS_SAMPLING_H
#endif

#include "lib/simd/records.h"

SSFX_SIMD_BEGIN

/// Keeps a coordinate in 0..most, even a NaN.
SSFX_INLINE Floats held(Floats coordinate, int most) {
  return min(select(coordinate > 0, coordinate, 0), static_cast<float>(most));
}

/// The pixel that each point lies in, clamped, for any plane of that size.
SSFX_INLINE Ints pixel_index(const Plane& plane, Floats2 point) {
  return to_index(held(point.y, plane.height() - 1)) * ints(plane.stride()) +
         to_index(held(point.x, plane.width() - 1));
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
  SSFX_INLINE Bilinear(const Plane& like, Floats2 point)
      : Bilinear(held(point.x - 0.5F, like.width() - 1), held(point.y - 0.5F, like.height() - 1),
                 like) {}

  /// Interpolates `value(index)` of the four pixels.
  template <class Value>
  SSFX_INLINE Floats of_each(const Value& value) const {
    const Ints right = to_index(select(phase_.x > 0, 1, 0));
    return blend({value(above_), value(above_ + right)}, {value(below_), value(below_ + right)});
  }
  SSFX_INLINE Floats of(const Plane& plane) const { return of_first<1>(&plane)[0]; }
  template <size_t Count>
  SSFX_INLINE Floats3 rgb_of(const Planes<Count>& planes) const {
    const auto values = of_first<3>(planes.data());
    return {values[0], values[1], values[2]};
  }

 private:
  SSFX_INLINE Bilinear(Floats x, Floats y, const Plane& like)
      : phase_(fract(x), fract(y)),
        above_(to_index(y) * ints(like.stride()) + to_index(x)),
        below_(above_ + to_index(select(y < static_cast<float>(like.height() - 1),
                                        static_cast<float>(like.stride()), 0))) {}

  /// A pixel of no weight has no say, whatever it holds.
  SSFX_INLINE Floats blend(Floats2 above, Floats2 below) const {
    const auto mixed = [](Floats a, Floats b, Floats t) { return select(t > 0, lerp(a, b, t), a); };
    return mixed(mixed(above.x, above.y, phase_.x), mixed(below.x, below.y, phase_.x), phase_.y);
  }

  template <size_t Count>
  SSFX_INLINE std::array<Floats, Count> of_first(const Plane* planes) const {
    std::array<Floats, Count> values;
    if (are_consecutive(above_)) {  // As they mostly are under a gentle warp.
      for (size_t i = 0; i < Count; ++i) {
        const float* above = planes[i].row(0) + hn::GetLane(above_);
        const float* below = planes[i].row(0) + hn::GetLane(below_);
        values[i] = blend({load(above), load(above + 1)}, {load(below), load(below + 1)});
      }
      return values;
    }
    const Records above(above_);
    const Records below(below_);
    for (size_t i = 0; i < Count; ++i) {
      values[i] = blend(above.two(planes[i].row(0)), below.two(planes[i].row(0)));
    }
    return values;
  }

  Floats2 phase_;
  Ints above_, below_;
};

/// An image at 0..1 from its top left.
SSFX_INLINE Bilinear at_uv(const Plane& like, Floats2 uv) {
  return {like,
          {uv.x * static_cast<float>(like.width()), uv.y * static_cast<float>(like.height())}};
}

SSFX_SIMD_END

#endif

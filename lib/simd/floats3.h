// Points, directions and colours, a vector of pixels at a time.
#if defined(SSFX_SIMD_FLOATS3_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_SIMD_FLOATS3_H
#undef SSFX_SIMD_FLOATS3_H
#else
#define SSFX_SIMD_FLOATS3_H
#endif

#include "lib/simd/floats.h"

SSFX_SIMD_BEGIN

// The plain versions stay visible beside the vector ones.
using ssfx::cross;
using ssfx::dot;
using ssfx::length;
using ssfx::lerp;
using ssfx::normalize;

struct Floats2 {
  Floats x, y;

  Floats2() = default;
  SSFX_INLINE Floats2(Floats first, Floats second) : x(first), y(second) {}
  SSFX_INLINE Floats2(Vec2 v) : x(v.x), y(v.y) {}
};

SSFX_INLINE Floats2 operator+(Floats2 a, Floats2 b) { return {a.x + b.x, a.y + b.y}; }
SSFX_INLINE Floats2 operator-(Floats2 a, Floats2 b) { return {a.x - b.x, a.y - b.y}; }
SSFX_INLINE Floats2 operator*(Floats2 a, Floats2 b) { return {a.x * b.x, a.y * b.y}; }
SSFX_INLINE Floats2 operator*(Floats2 a, Floats s) { return {a.x * s, a.y * s}; }
SSFX_INLINE Floats length(Floats2 a) { return sqrt(a.x * a.x + a.y * a.y); }

/// A Vec3 a lane. A plain Vec3 converts to it.
struct Floats3 {
  Floats x, y, z;

  Floats3() = default;
  SSFX_INLINE Floats3(Floats first, Floats second, Floats third) : x(first), y(second), z(third) {}
  SSFX_INLINE Floats3(Vec3 v) : x(v.x), y(v.y), z(v.z) {}
};

SSFX_INLINE Floats3 splat(Floats s) { return {s, s, s}; }
SSFX_INLINE Floats3 operator+(Floats3 a, Floats3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
SSFX_INLINE Floats3 operator-(Floats3 a, Floats3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
SSFX_INLINE Floats3 operator*(Floats3 a, Floats3 b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
SSFX_INLINE Floats3 operator*(Floats3 a, Floats s) { return {a.x * s, a.y * s, a.z * s}; }
SSFX_INLINE Floats3 operator/(Floats3 a, Floats s) { return a * (1 / s); }
SSFX_INLINE Floats3 operator-(Floats3 a) { return {-a.x, -a.y, -a.z}; }
SSFX_INLINE void operator+=(Floats3& a, Floats3 b) { a = a + b; }
SSFX_INLINE Floats dot(Floats3 a, Floats3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
SSFX_INLINE Floats3 operator*(const Mat3& m, Floats3 v) {
  return {dot(m.x, v), dot(m.y, v), dot(m.z, v)};
}
SSFX_INLINE Floats3 cross(Floats3 a, Floats3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
SSFX_INLINE Floats length(Floats3 a) { return sqrt(dot(a, a)); }
/// The zero vector stays zero.
SSFX_INLINE Floats2 normalize(Floats2 a) { return a * (1 / max(length(a), 1e-30F)); }
SSFX_INLINE Floats3 normalize(Floats3 a) { return a / max(length(a), 1e-30F); }
SSFX_INLINE Floats3 lerp(Floats3 a, Floats3 b, Floats t) { return a + (b - a) * t; }
SSFX_INLINE Floats3 select(Bools when, Floats3 yes, Floats3 no) {
  return {select(when, yes.x, no.x), select(when, yes.y, no.y), select(when, yes.z, no.z)};
}
SSFX_INLINE Floats greatest(Floats3 a) { return max(a.x, max(a.y, a.z)); }
SSFX_INLINE Floats least(Floats3 a) { return min(a.x, min(a.y, a.z)); }

/// Applies a function to each component.
template <class Function>
SSFX_INLINE Floats3 each(Floats3 a, const Function& function) {
  return {function(a.x), function(a.y), function(a.z)};
}

/// Premultiplied colour.
struct Rgba {
  Floats3 rgb;
  Floats a;
};

SSFX_INLINE Rgba operator+(const Rgba& p, const Rgba& q) { return {p.rgb + q.rgb, p.a + q.a}; }
SSFX_INLINE Rgba operator*(const Rgba& p, Floats s) { return {p.rgb * s, p.a * s}; }
SSFX_INLINE Rgba lerp(const Rgba& p, const Rgba& q, Floats t) {
  return {lerp(p.rgb, q.rgb, t), lerp(p.a, q.a, t)};
}
SSFX_INLINE Rgba select(Bools when, const Rgba& yes, const Rgba& no) {
  return {select(when, yes.rgb, no.rgb), select(when, yes.a, no.a)};
}
SSFX_INLINE Rgba over(const Rgba& front, const Rgba& back) { return front + back * (1 - front.a); }

/// What a curve divides the colour by: alpha, or 1 where that is 0.
SSFX_INLINE Floats coverage_of(const Rgba& c) { return select(c.a > 1e-20F, c.a, 1); }

/// Applies a curve to the colour without its premultiplication.
template <class Curve>
SSFX_INLINE Rgba through_curve(const Rgba& c, const Curve& curve) {
  const Floats coverage = coverage_of(c);
  return {curve(c.rgb / coverage) * coverage, c.a};
}

SSFX_INLINE Floats2 load2(const Planes<2>& planes, int x, int y) {
  return {load(planes[0].row(y) + x), load(planes[1].row(y) + x)};
}
SSFX_INLINE void store2(Floats2 value, Planes<2>& planes, int x, int y) {
  store(value.x, planes[0].row(y) + x);
  store(value.y, planes[1].row(y) + x);
}
template <size_t Count>
SSFX_INLINE Floats3 load3(const Planes<Count>& planes, int x, int y) {
  return {load(planes[0].row(y) + x), load(planes[1].row(y) + x), load(planes[2].row(y) + x)};
}
template <size_t Count>
SSFX_INLINE void store3(Floats3 value, Planes<Count>& planes, int x, int y) {
  store(value.x, planes[0].row(y) + x);
  store(value.y, planes[1].row(y) + x);
  store(value.z, planes[2].row(y) + x);
}
SSFX_INLINE Rgba load_rgba(const ColorPlanes& color, int x, int y) {
  return {load3(color, x, y), load(color[3].row(y) + x)};
}
SSFX_INLINE void store_rgba(const Rgba& value, ColorPlanes& color, int x, int y) {
  store3(value.rgb, color, x, y);
  store(value.a, color[3].row(y) + x);
}

/// One row of some planes, for a loop that stores: its pointers stay in registers.
template <size_t Count>
class Row {
 public:
  SSFX_INLINE Row(Planes<Count>& planes, int y) {
    for (size_t i = 0; i < Count; ++i) rows_[i] = planes[i].row(y);
  }

  SSFX_INLINE Floats3 rgb(int x) const {
    return {load(rows_[0] + x), load(rows_[1] + x), load(rows_[2] + x)};
  }
  SSFX_INLINE Rgba rgba(int x) const { return {rgb(x), load(rows_[3] + x)}; }
  SSFX_INLINE void prefetch(int x) const {
    for (const float* row : rows_) __builtin_prefetch(row + x);
  }
  SSFX_INLINE void put(Floats3 value, int x) const {
    store(value.x, rows_[0] + x);
    store(value.y, rows_[1] + x);
    store(value.z, rows_[2] + x);
  }
  SSFX_INLINE void put(const Rgba& value, int x) const {
    put(value.rgb, x);
    store(value.a, rows_[3] + x);
  }

 private:
  float* rows_[Count];
};

SSFX_SIMD_END

#endif

// Small value types: points, vectors, colours, matrices and pixel rectangles.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace ssfx {

inline constexpr float kInfinity = std::numeric_limits<float>::infinity();
inline constexpr float kPi = std::numbers::pi_v<float>;

constexpr float radians(float angle) { return angle * (kPi / 180); }
constexpr float degrees(float angle) { return angle * (180 / kPi); }
constexpr float square(float x) { return x * x; }
constexpr float saturate(float x) { return x > 0 ? (x < 1 ? x : 1) : 0; }
constexpr int floor_div(int a, int b) { return a / b - (a % b < 0 ? 1 : 0); }
constexpr int ceil_div(int a, int b) { return -floor_div(-a, b); }
constexpr int round_up(int a, int step) { return ceil_div(a, step) * step; }
inline int floor_int(float x) { return static_cast<int>(std::floor(x)); }
inline int ceil_int(float x) { return static_cast<int>(std::ceil(x)); }

struct Vec2 {
  float x = 0, y = 0;
  bool operator==(const Vec2&) const = default;
};

constexpr Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
constexpr Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
constexpr Vec2 operator*(Vec2 a, float s) { return {a.x * s, a.y * s}; }
inline float length(Vec2 a) { return std::sqrt(a.x * a.x + a.y * a.y); }

/// A point, a direction or an RGB colour.
struct Vec3 {
  float x = 0, y = 0, z = 0;
  constexpr float operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
  bool operator==(const Vec3&) const = default;
};

constexpr Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
constexpr Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
constexpr Vec3 operator*(Vec3 a, Vec3 b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
constexpr Vec3 operator*(Vec3 a, float s) { return {a.x * s, a.y * s, a.z * s}; }
constexpr Vec3 operator/(Vec3 a, float s) { return {a.x / s, a.y / s, a.z / s}; }
constexpr Vec3 operator-(Vec3 a) { return a * -1; }
constexpr Vec3 grey(float value) { return {value, value, value}; }
constexpr Vec3 lerp(Vec3 a, Vec3 b, float t) { return a + (b - a) * t; }
constexpr float dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
constexpr Vec3 cross(Vec3 a, Vec3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline float length(Vec3 a) { return std::sqrt(dot(a, a)); }
/// The zero vector stays zero.
inline Vec3 normalize(Vec3 a) { return dot(a, a) > 0 ? a / length(a) : a; }

/// A 3x3 matrix, by rows. The default is the identity.
struct Mat3 {
  Vec3 x{1, 0, 0}, y{0, 1, 0}, z{0, 0, 1};
  bool operator==(const Mat3&) const = default;
};

constexpr Mat3 transposed(const Mat3& m) {
  return {{m.x.x, m.y.x, m.z.x}, {m.x.y, m.y.y, m.z.y}, {m.x.z, m.y.z, m.z.z}};
}
constexpr Mat3 diagonal(Vec3 d) { return {{d.x, 0, 0}, {0, d.y, 0}, {0, 0, d.z}}; }
constexpr Vec3 operator*(const Mat3& m, Vec3 v) { return {dot(m.x, v), dot(m.y, v), dot(m.z, v)}; }
constexpr Mat3 operator*(const Mat3& a, const Mat3& b) {
  const Mat3 columns = transposed(b);
  return {columns * a.x, columns * a.y, columns * a.z};
}
constexpr Mat3 inverse(const Mat3& m) {
  const float determinant = dot(m.x, cross(m.y, m.z));
  return transposed({cross(m.y, m.z) / determinant, cross(m.z, m.x) / determinant,
                     cross(m.x, m.y) / determinant});
}

/// One premultiplied pixel.
struct alignas(16) Pixel {
  float r = 0, g = 0, b = 0, a = 0;
};

constexpr Pixel operator+(Pixel p, Pixel q) { return {p.r + q.r, p.g + q.g, p.b + q.b, p.a + q.a}; }
constexpr Pixel operator-(Pixel p, Pixel q) { return {p.r - q.r, p.g - q.g, p.b - q.b, p.a - q.a}; }
constexpr Pixel operator*(Pixel p, float s) { return {p.r * s, p.g * s, p.b * s, p.a * s}; }
constexpr float dot(Pixel p, Pixel q) { return p.r * q.r + p.g * q.g + p.b * q.b + p.a * q.a; }

/// A rectangle of pixels. `right()` and `bottom()` are one past the last.
struct Box {
  int x = 0, y = 0, width = 0, height = 0;

  static constexpr Box between(int left, int top, int right, int bottom) {
    return {left, top, std::max(right - left, 0), std::max(bottom - top, 0)};
  }
  constexpr int right() const { return x + width; }
  constexpr int bottom() const { return y + height; }
  constexpr bool empty() const { return width <= 0 || height <= 0; }
  constexpr bool contains(int px, int py) const {
    return px >= x && px < right() && py >= y && py < bottom();
  }
  constexpr Box grown(int dx, int dy) const {
    return {x - dx, y - dy, width + 2 * dx, height + 2 * dy};
  }
  bool operator==(const Box&) const = default;
};

constexpr Box intersection(Box a, Box b) {
  return Box::between(std::max(a.x, b.x), std::max(a.y, b.y), std::min(a.right(), b.right()),
                      std::min(a.bottom(), b.bottom()));
}

/// The smallest box that holds both.
constexpr Box hull(Box a, Box b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  return Box::between(std::min(a.x, b.x), std::min(a.y, b.y), std::max(a.right(), b.right()),
                      std::max(a.bottom(), b.bottom()));
}

}  // namespace ssfx

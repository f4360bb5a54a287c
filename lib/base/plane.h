#pragma once

#include <array>
#include <cstddef>

#include "lib/base/buffer.h"
#include "lib/base/geometry.h"

namespace ssfx {

/// The lanes of the widest vector. Rows are padded to whole vectors.
inline constexpr int kMaxLanes = 16;

/// Widens a box, so that it starts where a vector does on any target.
constexpr Box vector_aligned(Box box) {
  return box.empty()
             ? Box{}
             : Box::between(box.x / kMaxLanes * kMaxLanes, box.y, box.right(), box.bottom());
}

/// One channel of an image, as aligned float rows. Copies share their pixels; `clone` does not.
///
/// Each row has a margin of at least `kMargin` floats on both sides, so that a kernel can run in
/// whole vectors and read its neighbours without a branch.
class Plane {
 public:
  static constexpr int kMargin = kMaxLanes;

  Plane() = default;
  /// The pixels are not initialised.
  Plane(int width, int height);
  Plane(int width, int height, float value);

  int width() const { return width_; }
  int height() const { return height_; }
  int stride() const { return stride_; }
  Box bounds() const { return {0, 0, width_, height_}; }
  const Buffer& buffer() const { return buffer_; }
  explicit operator bool() const { return first_ != nullptr; }

  float* row(int y) { return first_ + static_cast<ptrdiff_t>(y) * stride_; }
  const float* row(int y) const { return first_ + static_cast<ptrdiff_t>(y) * stride_; }
  const float* clamped_row(int y) const { return row(std::clamp(y, 0, height_ - 1)); }
  float& at(int x, int y) { return row(y)[x]; }
  float at(int x, int y) const { return row(y)[x]; }
  float clamped(int x, int y) const { return clamped_row(y)[std::clamp(x, 0, width_ - 1)]; }

  Plane clone() const;
  /// Whether every pixel has the same value, as the alpha of an opaque frame does.
  bool is_uniform() const;
  /// Repeats the first and last pixel of a row, or of all rows, into the margins. The pixels
  /// themselves stay as they are, hence const.
  void extend_row(int y) const;
  void extend_rows() const;

 private:
  int width_ = 0, height_ = 0, stride_ = 0;
  Buffer buffer_;
  float* first_ = nullptr;
};

template <size_t Count>
using Planes = std::array<Plane, Count>;

/// Premultiplied red, green, blue and alpha.
using ColorPlanes = Planes<4>;

template <size_t Count>
Planes<Count> make_planes(int width, int height) {
  Planes<Count> planes;
  for (Plane& plane : planes) plane = Plane(width, height);
  return planes;
}

template <size_t Count>
Planes<Count> clone(const Planes<Count>& planes) {
  Planes<Count> copies;
  for (size_t i = 0; i < Count; ++i) copies[i] = planes[i].clone();
  return copies;
}

/// Whether alpha is 1 throughout, give or take `tolerance`.
inline bool is_opaque(const Plane& alpha, float tolerance = 0) {
  return std::abs(alpha.at(0, 0) - 1) <= tolerance && alpha.is_uniform();
}

inline Pixel pixel_at(const ColorPlanes& color, int x, int y) {
  return {color[0].at(x, y), color[1].at(x, y), color[2].at(x, y), color[3].at(x, y)};
}

inline void set_pixel(ColorPlanes& color, int x, int y, Pixel pixel) {
  color[0].at(x, y) = pixel.r;
  color[1].at(x, y) = pixel.g;
  color[2].at(x, y) = pixel.b;
  color[3].at(x, y) = pixel.a;
}

template <size_t Count>
Vec3 vec3_at(const Planes<Count>& planes, int x, int y) {
  return {planes[0].at(x, y), planes[1].at(x, y), planes[2].at(x, y)};
}

template <size_t Count>
void set_vec3(Planes<Count>& planes, int x, int y, Vec3 value) {
  for (int axis = 0; axis < 3; ++axis) planes[axis].at(x, y) = value[axis];
}

}  // namespace ssfx

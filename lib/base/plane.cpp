#include "lib/base/plane.h"

#include <atomic>
#include <cstring>

#include "lib/base/parallel.h"

namespace ssfx {

Plane::Plane(int width, int height)
    : width_(width),
      height_(height),
      stride_(round_up(width, kMaxLanes) + 2 * kMargin),
      buffer_(sizeof(float) * stride_ * height),
      first_(buffer_.as<float>() + kMargin) {}

Plane::Plane(int width, int height, float value) : Plane(width, height) {
  for_each_row(height, [&](int y) { std::fill_n(row(y) - kMargin, stride_, value); });
}

Plane Plane::clone() const {
  Plane copy(width_, height_);
  for_each_row(height_, [&](int y) { std::copy_n(row(y), width_, copy.row(y)); });
  return copy;
}

bool Plane::is_uniform() const {
  // A row that equals itself shifted by one pixel is constant.
  if (std::memcmp(row(0), row(0) + 1, sizeof(float) * (width_ - 1)) != 0) return false;
  std::atomic<bool> same = true;
  for_each_row(height_, [&](int y) {
    if (same && std::memcmp(row(0), row(y), sizeof(float) * width_) != 0) same = false;
  });
  return same;
}

void Plane::extend_row(int y) const {
  float* pixels = first_ + static_cast<ptrdiff_t>(y) * stride_;
  std::fill(pixels - kMargin, pixels, pixels[0]);
  std::fill(pixels + width_, pixels + stride_ - kMargin, pixels[width_ - 1]);
}

void Plane::extend_rows() const {
  for (int y = 0; y < height_; ++y) extend_row(y);
}

}  // namespace ssfx

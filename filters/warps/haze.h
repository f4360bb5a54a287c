// Noise over a frame that rises and churns.
#if defined(SSFX_FILTERS_WARPS_HAZE_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_WARPS_HAZE_H
#undef SSFX_FILTERS_WARPS_HAZE_H
#else
#define SSFX_FILTERS_WARPS_HAZE_H
#endif

#include "filters/kernels/noise.h"
#include "lib/camera/rays.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

/// A slice of `value_noise`. That blends the lines of its grid above and below a point, so those
/// are worked out once, and each pixel costs one blend.
class Haze {
 public:
  Haze() = default;
  /// The pixel `middle` shows the point `origin`.
  Haze(Box bounds, Vec2 middle, Vec2 to_cells, Vec3 origin, uint32_t seed)
      : bounds_(bounds), middle_(middle), to_cells_(to_cells), origin_(origin), seed_(seed) {
    if (to_cells.y > 1) return;  // There would be more lines than rows.
    first_line_ = std::floor(down(0));
    const int count = floor_int(down(bounds.height - 1) - first_line_) + 3;
    lines_ = compute_plane({0, 0, bounds.width, count}, [&](int x, int line) {
      return noise(x, first_line_ + static_cast<float>(line));
    });
  }

  /// Adds `reach` times the noise, which is within a half of 0, to a row.
  void add_to(float* values, Box row, float reach) const {
    const auto add = [&](const auto& value) {
      for (int x = 0; x < row.width; x += kLanes) {
        store(load(values + x) + (value(x) - 0.5F) * reach, values + x);
      }
    };
    if (!lines_ || intersection(row, bounds_) != row) {
      return add([&](int x) { return noise(row.x + x, down(row.y)); });
    }
    const float cell = down(row.y);
    const int line = floor_int(std::floor(cell) - first_line_);
    const float* above = lines_.row(line) + row.x;
    const float* below = lines_.row(line + 1) + row.x;
    const Floats phase = fade(cell);
    add([&](int x) { return lerp(load(above + x), load(below + x), phase); });
  }

 private:
  float down(int y) const {
    return (static_cast<float>(y) + 0.5F - middle_.y) * to_cells_.y + origin_.y;
  }
  SSFX_INLINE Floats noise(int x, float cell_y) const {
    const Floats across = (pixel_centers(x, 0).x - middle_.x) * to_cells_.x + origin_.x;
    return value_noise(Floats3{across, cell_y, origin_.z}, seed_);
  }

  Box bounds_;
  Vec2 middle_, to_cells_;
  Vec3 origin_;
  uint32_t seed_ = 0;
  float first_line_ = 0;
  Plane lines_;
};

SSFX_SIMD_END

#endif

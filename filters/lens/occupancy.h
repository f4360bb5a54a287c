#if defined(SSFX_FILTERS_LENS_OCCUPANCY_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_LENS_OCCUPANCY_H
#undef SSFX_FILTERS_LENS_OCCUPANCY_H
#else
#define SSFX_FILTERS_LENS_OCCUPANCY_H
#endif

#include <bitset>

#include "filters/lens/depth_layers.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

/// Enough for a radius of 1,000 on either side of the focus.
inline constexpr int kMostSlice = 96;

/// Which slices each block of the frame holds.
class Occupancy {
 public:
  explicit Occupancy(const DepthLayers& layers)
      : bounds_(layers[0].level().bounds()),
        columns_(ceil_div(bounds_.width, kBlock)),
        blocks_(static_cast<size_t>(columns_) * ceil_div(bounds_.height, kBlock)) {
    for_each_strip(bounds_.height, kBlock, [&](int top, int bottom) {
      for (int x = 0; x < bounds_.width; x += kLanes) {
        for (const DepthLayer& layer : layers) {
          mark(layer.level(), x, top, bottom, blocks_[top / kBlock * columns_ + x / kBlock]);
        }
      }
    });
    for (const Slices& block : blocks_) all_ |= block;
  }

  bool holds(int slice) const { return all_[slice + kMostSlice]; }

  /// The bounds of the blocks in `area` that hold the slice.
  Box extent(int slice, Box area) const {
    area = intersection(area, bounds_);
    Box found;
    for (int y = area.y / kBlock; y < ceil_div(area.bottom(), kBlock); ++y) {
      for (int x = area.x / kBlock; x < ceil_div(area.right(), kBlock); ++x) {
        if (blocks_[y * columns_ + x][slice + kMostSlice])
          found = hull(found, {x * kBlock, y * kBlock, kBlock, kBlock});
      }
    }
    return found;
  }

 private:
  static constexpr int kBlock = 16;
  using Slices = std::bitset<2 * kMostSlice + 1>;

  /// Walks up through the levels that occur, a slice at a time.
  void mark(const Plane& levels, int x, int top, int bottom, Slices& slices) const {
    const Bools inside = first_lanes(bounds_.width - x);
    for (float done = -kMostSlice;;) {
      Floats lowest = kInfinity;
      for (int y = top; y < bottom; ++y) {
        const Floats level = load(levels, x, y);
        lowest = min(lowest, select(inside & (level > done), level, kInfinity));
      }
      const float next = least_lane(lowest);
      if (next > kMostSlice) return;
      done = std::ceil(next);
      slices.set(floor_int(next) + kMostSlice).set(ceil_int(next) + kMostSlice);
    }
  }

  Box bounds_;
  int columns_;
  std::vector<Slices> blocks_;
  Slices all_;
};

SSFX_SIMD_END

#endif

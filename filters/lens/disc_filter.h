// Filters with a round aperture, given the running sums down each column of the picture.
#if defined(SSFX_FILTERS_LENS_DISC_FILTER_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_LENS_DISC_FILTER_H
#undef SSFX_FILTERS_LENS_DISC_FILTER_H
#else
#define SSFX_FILTERS_LENS_DISC_FILTER_H
#endif

#include "filters/lens/aperture.h"
#include "lib/simd/taps.h"

SSFX_SIMD_BEGIN

/// A disc's left and right halves are alike. So each of its columns is summed once, with aligned
/// loads, and a second pass adds up the columns. A column is a few boxes centred on the same row,
/// and a box is the difference of two running sums.
class DiscFilter {
 public:
  /// `sums` has the shape of the planes that will be filtered.
  DiscFilter(const ApertureKernel& kernel, const Plane& sums)
      : reach_(kernel.reach_x), stride_(sums.stride()), columns_(sums.width(), reach_ + 1) {
    for (const auto& [dx, dy, weight] : kernel.weights) {
      if (dx < 0 || dy < 0) continue;
      const bool adds = !passes_.empty() && passes_.back().dx == dx;
      if (!adds || passes_.back().count == kMostBoxes) passes_.push_back({dx, adds});
      passes_.back().boxes[passes_.back().count++] = {dy * stride_, weight};
    }
    for (int dx = -reach_; dx <= reach_; ++dx) {
      if (!passes_.empty() && std::abs(dx) <= passes_.back().dx)
        across_.push_back({static_cast<ptrdiff_t>(std::abs(dx)) * columns_.stride() + dx, 1});
    }
  }

  /// `out[x]` becomes the disc around `sums[x + reach]`. `sums` is aligned.
  void apply(const float* sums, float* out, int width) {
    for (const Pass& pass : passes_) {
      switch (pass.count) {
        case 1:
          sum_boxes<1>(pass, sums, width);
          break;
        case 2:
          sum_boxes<2>(pass, sums, width);
          break;
        case 3:
          sum_boxes<3>(pass, sums, width);
          break;
        case 4:
          sum_boxes<4>(pass, sums, width);
          break;
        default:
          sum_boxes<kMostBoxes>(pass, sums, width);
      }
    }
    apply_taps(columns_.row(0) + reach_, across_, out, width);
  }

 private:
  /// As many as stay in registers.
  static constexpr int kMostBoxes = 5;

  struct Pass {
    int dx;
    /// Whether an earlier pass has begun the column.
    bool adds;
    int count = 0;
    /// The offset of each box's last row.
    Tap boxes[kMostBoxes] = {};
  };

  template <int kBoxes>
  SSFX_INLINE void sum_boxes(const Pass& pass, const float* sums, int width) {
    const float* last[kBoxes];
    const float* before[kBoxes];
    Floats weights[kBoxes];
    for (int i = 0; i < kBoxes; ++i) {
      last[i] = sums + pass.boxes[i].offset;
      before[i] = sums - pass.boxes[i].offset - stride_;
      weights[i] = pass.boxes[i].weight;
    }
    float* column = columns_.row(pass.dx);
    const bool adds = pass.adds;
    const ptrdiff_t end = width + reach_ + pass.dx;
    for (ptrdiff_t x = (reach_ - pass.dx) / kLanes * ptrdiff_t{kLanes}; x < end; x += kLanes) {
      Floats sum = adds ? load(column + x) : 0;
      for (int i = 0; i < kBoxes; ++i)
        sum += (load(last[i] + x) - load(before[i] + x)) * weights[i];
      store(sum, column + x);
    }
  }

  int reach_;
  ptrdiff_t stride_;
  Plane columns_;
  std::vector<Pass> passes_;
  std::vector<Tap> across_;
};

SSFX_SIMD_END

#endif

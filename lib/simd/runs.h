// Where a picture is moved smoothly, neighbouring pixels mostly come from neighbouring pixels. A
// run of those takes one plain load, which is several times quicker than a gather.
#if defined(SSFX_SIMD_RUNS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_SIMD_RUNS_H
#undef SSFX_SIMD_RUNS_H
#else
#define SSFX_SIMD_RUNS_H
#endif

#include <span>
#include <vector>

#include "lib/simd/packed.h"

SSFX_SIMD_BEGIN

/// The pixel that each pixel of a row comes from, cut into runs of at most a vector.
class Runs {
 public:
  explicit Runs(int width)
      : width_(width), xs_(width + 2 * kMaxLanes), ys_(xs_.size()), starts_(xs_.size()) {}

  /// To be filled in, in whole vectors, before `cut`.
  int* xs() { return xs_.data() + 1; }
  int* ys() { return ys_.data() + 1; }

  void cut() {
    const int* columns = xs();
    const int* rows = ys();
    int* next = starts_.data();
    for (int x = 0, width = width_; x < width; x += kLanes) {
      const auto goes_on = hn::And(load(columns + x) == load(columns + x - 1) + ints(1),
                                   load(rows + x) == load(rows + x - 1));
      const Bools breaks = !Bools{hn::RebindMask(kFloatTag, goes_on)};
      next += list_lanes(lane_bits(breaks) | 1, x, next);
    }
    while (next[-1] >= width_) --next;
    count_ = next - starts_.data();
  }

  /// Calls `visit(x, source)` for the first pixel of each run, from left to right, with the index
  /// of its source in rows that are `stride` apart. It may write a whole vector from there: the
  /// later runs overwrite what is not its own.
  template <class Visit>
  SSFX_INLINE void for_each(ptrdiff_t stride, const Visit& visit) {
    const int* columns = xs();
    const int* rows = ys();
    for (const int x : std::span(starts_.data(), count_)) visit(x, rows[x] * stride + columns[x]);
  }

 private:
  int width_;
  std::vector<int> xs_, ys_, starts_;
  size_t count_ = 0;
};

SSFX_SIMD_END

#endif

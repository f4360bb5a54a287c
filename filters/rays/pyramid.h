// A picture at cells of 4, 8, 16... pixels, stored so that each lane can read a level of its own.
#if defined(SSFX_FILTERS_RAYS_PYRAMID_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_RAYS_PYRAMID_H
#undef SSFX_FILTERS_RAYS_PYRAMID_H
#else
#define SSFX_FILTERS_RAYS_PYRAMID_H
#endif

#include "lib/simd/loops.h"
#include "lib/simd/records.h"

SSFX_SIMD_BEGIN

class Pyramid {
 public:
  using Texel = std::array<float, 4>;
  static constexpr int kCoarsest = 128;

  Pyramid() = default;
  /// `pixel(x, y)` gives a Texel, and `merge(a, b)` makes one of two.
  template <class Read, class Merge>
  Pyramid(Box bounds, int finest, const Read& pixel, const Merge& merge)
      : bounds_(bounds),
        finest_(finest),
        rows_(round_up(2 * (bounds.height + kCoarsest) / finest, kCoarsest)),
        texels_(4 * ceil_div(bounds.width, finest), rows_) {
    for (int cell = finest; cell <= kCoarsest; cell *= 2) {
      const int step = cell == finest ? 1 : cell / 2;
      for_each_row(ceil_div(bounds.height, cell), [&](int row) {
        const auto finer = [&](int x, int y) { return step == 1 ? pixel(x, y) : at(step, x, y); };
        for (int left = 0, top = row * cell; left < bounds.width; left += cell) {
          Texel all = finer(left, top);
          for (int y = top; y < std::min(top + cell, bounds.height); y += step) {
            for (int x = y == top ? left + step : left; x < std::min(left + cell, bounds.width);
                 x += step)
              all = merge(all, finer(x, y));
          }
          at(cell, left, top) = all;
        }
      });
    }
  }

  /// The cell that holds a pixel.
  Texel& at(int cell, int x, int y) {
    const int level = std::countr_zero(static_cast<unsigned>(cell));
    return reinterpret_cast<Texel*>(
        texels_.row(rows_ - (rows_ * finest_ >> level) + (y >> level)))[x >> level];
  }

  /// Calls `change(cell, x, y)` for each cell's first pixel: from coarse to fine, and if asked, in
  /// reading order.
  template <class Change>
  void for_each_cell(bool in_order, const Change& change) const {
    for (int cell = kCoarsest; cell >= finest_; cell /= 2) {
      const auto row = [&](int number) {
        for (int x = 0; x < bounds_.width; x += cell) change(cell, x, number * cell);
      };
      const int rows = ceil_div(bounds_.height, cell);
      if (in_order) {
        for (int number = 0; number < rows; ++number) row(number);
      } else {
        for_each_row(rows, row);
      }
    }
  }

  /// The cells that hold points of the frame, among `texels()`. `scale` is 1 / cell.
  SSFX_INLINE Records cells(Floats2 point, Floats scale) const {
    const auto rows = static_cast<float>(rows_);
    const Ints row =
        to_index(point.y * scale) + to_index(rows - scale * (rows * static_cast<float>(finest_)));
    return Records(row * ints(texels_.stride()) + hn::ShiftLeft<2>(to_index(point.x * scale)));
  }
  const float* texels() const { return texels_.row(0); }
  SSFX_INLINE Floats3 read(Floats2 point, Floats scale) const {
    return cells(point, scale).three(texels());
  }

 private:
  Box bounds_;
  int finest_ = 0, rows_ = 0;
  Plane texels_;
};

/// The greatest power of two that is no greater.
SSFX_INLINE Floats power_of_two(Floats x) {
  return hn::BitCast(kFloatTag, hn::And(hn::BitCast(kIntTag, x.raw), ints(0x7f800000)));
}

/// 1 / x of a power of two, far sooner than by dividing.
SSFX_INLINE Floats inverse_of_power(Floats x) {
  return hn::BitCast(kFloatTag, ints(0x7f000000) - hn::BitCast(kIntTag, x.raw));
}

/// Sums of the colours of some pixels, made means. A cell with none takes the next coarser one's.
template <class Counts>
Pyramid color_pyramid(const ColorPlanes& color, int finest, const Counts& counts, Vec3 fallback) {
  using Texel = Pyramid::Texel;
  Pyramid means(
      color[0].bounds(), finest,
      [&](int x, int y) {
        return counts(x, y) ? Texel{color[0].at(x, y), color[1].at(x, y), color[2].at(x, y), 1}
                            : Texel{};
      },
      [](Texel a, Texel b) {
        return Texel{a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]};
      });
  means.for_each_cell(false, [&](int cell, int x, int y) {
    Texel& sum = means.at(cell, x, y);
    if (sum[3] > 0) {
      sum = {sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3], sum[3]};
    } else {
      sum = cell == Pyramid::kCoarsest ? Texel{fallback.x, fallback.y, fallback.z, 0}
                                       : means.at(2 * cell, x, y);
    }
  });
  return means;
}

SSFX_SIMD_END

#endif

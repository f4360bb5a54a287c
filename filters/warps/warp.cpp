#include "filters/warps/warp.h"

#include "filters/kernels/sampling.h"
#include "lib/camera/rays.h"
#include "lib/simd/loops.h"
#include "lib/simd/runs.h"

SSFX_SIMD_BEGIN
namespace {

/// Bilinear samples of a row of points. Borders clamp, so the planes' rows must be extended.
class RowSampler {
 public:
  explicit RowSampler(Box bounds)
      : bounds_(bounds), runs_(bounds.width), phases_(make_planes<2>(bounds.width, 1)) {}

  /// Takes the points of `from`, times `zoom`, plus `shift`.
  [[gnu::flatten, gnu::noinline]] void aim(const Planes<2>& from, float zoom, Vec2 shift) {
    const auto axis = [zoom, width = bounds_.width](const float* places, float offset, int last,
                                                    int last_first, int* firsts, float* phases) {
      for (int x = 0; x < width; x += kLanes) {
        const Floats place = held(load(places + x) * zoom + (offset - 0.5F), last);
        const Ints first = hn::Min(to_index(place), ints(last_first));
        store(first, firsts + x);
        store(place - to_floats(first), phases + x);
      }
    };
    axis(from[0].row(0), shift.x, bounds_.width - 1, bounds_.width - 1, runs_.xs(),
         phases_[0].row(0));
    axis(from[1].row(0), shift.y, bounds_.height - 1, std::max(bounds_.height - 2, 0), runs_.ys(),
         phases_[1].row(0));
    runs_.cut();
  }

  /// Fills a row for each plane with `finish(sample, x)`, which must not read that row: pixels are
  /// written more than once.
  template <size_t Count, class Finish>
  [[gnu::flatten, gnu::noinline]] void read(const Plane* planes, std::array<float*, Count> rows,
                                            Finish finish) {
    std::array<const float*, Count> firsts{};
    for (size_t i = 0; i < Count; ++i) firsts[i] = planes[i].row(0);
    const ptrdiff_t down = bounds_.height > 1 ? planes->stride() : 0;
    const float* across = phases_[0].row(0);
    const float* along = phases_[1].row(0);
    // Exact at both ends, which `lerp` is not.
    const auto mixed = [](Floats a, Floats b, Floats t) { return a - a * t + b * t; };
    runs_.for_each(planes->stride(), [=](int x, ptrdiff_t source) {
      const Floats2 phase{load(across + x), load(along + x)};
      const auto pair = [&](const float* left) {
        return mixed(load(left), load(left + 1), phase.x);
      };
#pragma GCC unroll 4
      for (size_t i = 0; i < Count; ++i) {
        const float* corner = firsts[i] + source;
        __builtin_prefetch(corner + 3 * down);
        __builtin_prefetch(rows[i] + x + kAhead, 1);
        store(finish(mixed(pair(corner), pair(corner + down), phase.y), x), rows[i] + x);
      }
    });
  }

 private:
  Box bounds_;
  Runs runs_;
  Planes<2> phases_;
};

/// Without `with_alpha`, that is left as it is.
void sample_row(RowSampler& sampler, const ColorPlanes& before, const Planes<2>& from,
                bool with_alpha, ColorPlanes& color, int y) {
  const auto as_is = [](Floats sample, int /*x*/) { return sample; };
  sampler.aim(from, 1, {});
  sampler.read<3>(before.data(), {color[0].row(y), color[1].row(y), color[2].row(y)}, as_is);
  if (with_alpha) sampler.read<1>(&before[3], {color[3].row(y)}, as_is);
}

void sample_fringed_row(RowSampler& sampler, const ColorPlanes& before, const Planes<2>& from,
                        const Fringe& fringe, bool with_alpha, ColorPlanes& color, int y) {
  const int width = before[0].width();
  const float weight = 1 / static_cast<float>(fringe.taps);
  Planes<2> spare = make_planes<2>(width, 1);
  Planes<3> covers = make_planes<3>(width, 1);
  for (int channel = 0; channel < 3; ++channel) {
    for (int tap = 0; tap < fringe.taps; ++tap) {
      // The sum goes to and fro between two rows, and ends in `mean`.
      const auto add = [&](const Plane& plane, float* mean, float* other) {
        if ((fringe.taps - tap) % 2 == 0) std::swap(mean, other);
        sampler.read<1>(&plane, {mean}, [=](Floats sample, int x) {
          return (tap == 0 ? 0 : load(other + x)) + sample * weight;
        });
      };
      const float hue =
          static_cast<float>(channel) - 1.5F + (static_cast<float>(tap) + 0.5F) * weight;
      sampler.aim(from, 1 + fringe.spread * hue, fringe.middle * (-fringe.spread * hue));
      add(before[channel], color[channel].row(y), spare[0].row(0));
      if (with_alpha) add(before[3], covers[channel].row(0), spare[1].row(0));
    }
  }
  for (int x = 0; with_alpha && x < width; x += kLanes) {
    store(max(greatest(load3(covers, x, 0)), 0), color[3].row(y) + x);
  }
}

/// The pixels of the file that hold the points of `from`. Restricted, sizes are read once a row.
[[gnu::flatten, gnu::noinline]] void nearest_row(const Planes<2>& __restrict from, Box row,
                                                 Box data, const Blend& __restrict blend,
                                                 int* __restrict xs, int* __restrict ys) {
  for (int x = 0; x < row.width; x += kLanes) {
    Floats2 point = load2(from, x, 0);
    if (!blend.is_whole()) {
      const Floats2 pixel = pixel_centers(row.x + x, row.y);
      const Bools moves = (blend.mask ? blend.mix * nearest(blend.mask, pixel) : blend.mix) >= 0.5F;
      point = {select(moves, point.x, pixel.x), select(moves, point.y, pixel.y)};
    }
    const auto pixel_of = [](Floats place) { return to_index(floor(clamp(place, -1e8F, 1e8F))); };
    store(pixel_of(point.x) + ints(data.x), xs + x);
    store(pixel_of(point.y) + ints(data.y), ys + x);
  }
}

}  // namespace

ColorPlanes warped_color(Frame& frame, WarpRow source, const Fringe& fringe) {
  const Box data = frame.screen().data;
  const ColorPlanes& before = frame.color();
  const bool with_alpha = !before[3].is_uniform();
  ColorPlanes color = make_planes<4>(data.width, data.height);
  if (!with_alpha) color[3] = before[3];
  parallel_for(4, [&](int channel) { before[channel].extend_rows(); });
  for_each_strip(data.height, 16, [&](int top, int bottom) {
    Planes<2> from = make_planes<2>(data.width, 1);
    RowSampler sampler(frame.bounds());
    for (int y = top; y < bottom; ++y) {
      source({0, y, data.width, 1}, from);
      if (fringe.spread == 0) {
        sample_row(sampler, before, from, with_alpha, color, y);
      } else {
        sample_fringed_row(sampler, before, from, fringe, with_alpha, color, y);
      }
    }
  });
  return color;
}

void warp(Frame& frame, const Blend& blend, WarpRow source, const Fringe& fringe) {
  const Box data = frame.screen().data;
  const auto sources = [&](Box in_file, int* xs, int* ys) {
    const Box row{in_file.x - data.x, in_file.y - data.y, in_file.width, 1};
    Planes<2> from = make_planes<2>(row.width, 1);
    source(row, from);
    nearest_row(from, row, data, blend, xs, ys);
  };
  frame.remap(
      HWY_NAMESPACE::warped_color(frame, source, fringe), [](Box window) { return window; },
      sources);
}

SSFX_SIMD_END

SSFX_EXPORT(ColorPlanes, warped_color, (Frame & frame, WarpRow source, const Fringe& fringe),
            (frame, source, fringe))
SSFX_EXPORT(void, warp, (Frame & frame, const Blend& blend, WarpRow source, const Fringe& fringe),
            (frame, blend, source, fringe))

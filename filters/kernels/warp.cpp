#include "filters/kernels/warp.h"

#include "filters/kernels/sampling.h"
#include "lib/simd/loops.h"
#include "lib/simd/view.h"

SSFX_SIMD_BEGIN
namespace {

// The row loops' parameters are restricted, so that sizes and pointers are read once a row.

[[gnu::flatten, gnu::noinline]] void sample_row(const ColorPlanes& __restrict before,
                                                const Planes<2>& __restrict from, bool with_alpha,
                                                ColorPlanes& __restrict color, int y) {
  for (int x = 0; x < before[0].width(); x += kLanes) {
    const Bilinear sample(before[0], load2(from, x, 0));
    for (int i = 0; i < 3; ++i) sample.prefetch_below(before[i]);
    store3(sample.rgb_of(before), color, x, y);
    if (with_alpha) store(sample.of(before[3]), color[3].row(y) + x);
  }
}

/// Adds one of the samples that make up a channel to the first row of `sum`.
[[gnu::flatten, gnu::noinline]] void add_tap(const Plane& __restrict before,
                                             const Planes<2>& __restrict from, Fringe fringe,
                                             float hue, bool first, float* __restrict sum) {
  for (int x = 0; x < before.width(); x += kLanes) {
    const Floats2 green = load2(from, x, 0);
    const Bilinear sample(before, green + (green - fringe.middle) * (fringe.spread * hue));
    if (first) sample.prefetch_below(before);
    store((first ? 0 : load(sum + x)) + sample.of(before) * (1 / static_cast<float>(fringe.taps)),
          sum + x);
  }
}

void sample_fringed_row(const ColorPlanes& before, const Planes<2>& from, const Fringe& fringe,
                        bool with_alpha, ColorPlanes& color, int y) {
  const auto mean = [&](const Plane& plane, int channel, float* sum) {
    for (int tap = 0; tap < fringe.taps; ++tap) {
      const float within = (static_cast<float>(tap) + 0.5F) / static_cast<float>(fringe.taps);
      add_tap(plane, from, fringe, static_cast<float>(channel) - 1.5F + within, tap == 0, sum);
    }
  };
  for (int channel = 0; channel < 3; ++channel)
    mean(before[channel], channel, color[channel].row(y));
  if (!with_alpha) return;
  Planes<3> covers = make_planes<3>(before[3].width(), 1);
  for (int channel = 0; channel < 3; ++channel) mean(before[3], channel, covers[channel].row(0));
  for (int x = 0; x < before[3].width(); x += kLanes) {
    store(max(greatest(load3(covers, x, 0)), 0), color[3].row(y) + x);
  }
}

/// The pixels of the file that hold the points of `from`.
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
    hn::StoreU(pixel_of(point.x) + ints(data.x), kIntTag, xs + x);
    hn::StoreU(pixel_of(point.y) + ints(data.y), kIntTag, ys + x);
  }
}

}  // namespace

void warp(Frame& frame, const Blend& blend, WarpRow source, const Fringe& fringe) {
  const Box data = frame.screen().data;
  const ColorPlanes& before = frame.color();
  const bool with_alpha = !before[3].is_uniform();
  ColorPlanes color = make_planes<4>(data.width, data.height);
  if (!with_alpha) color[3] = before[3];
  for_each_row(data.height, [&](int y) {
    Planes<2> from = make_planes<2>(data.width, 1);
    source({0, y, data.width, 1}, from);
    if (fringe.spread == 0) return sample_row(before, from, with_alpha, color, y);
    sample_fringed_row(before, from, fringe, with_alpha, color, y);
  });
  const auto sources = [&](Box in_file, int* xs, int* ys) {
    const Box row{in_file.x - data.x, in_file.y - data.y, in_file.width, 1};
    Planes<2> from = make_planes<2>(row.width, 1);
    source(row, from);
    nearest_row(from, row, data, blend, xs, ys);
  };
  frame.remap(
      color, [](Box window) { return window; }, sources);
}

SSFX_SIMD_END

SSFX_EXPORT(void, warp, (Frame & frame, const Blend& blend, WarpRow source, const Fringe& fringe),
            (frame, blend, source, fringe))

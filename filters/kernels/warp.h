// Moves pixels: colour by bilinear sample, and every other pass by nearest.
#if defined(SSFX_FILTERS_KERNELS_WARP_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_KERNELS_WARP_H
#undef SSFX_FILTERS_KERNELS_WARP_H
#else
#define SSFX_FILTERS_KERNELS_WARP_H
#endif

#include "filters/effect.h"
#include "filters/kernels/sampling.h"

SSFX_SIMD_BEGIN

/// Gives the frame `color`, and takes each pixel's passes from `source(pixel)` wherever the effect
/// has at least half the say.
template <class Source>
void move_passes(Frame& frame, const ColorPlanes& color, const Blend& blend, const Source& source) {
  const Box data = frame.screen().data;
  const auto sources = [&](Box row, int* xs, int* ys) {
    for (int x = 0; x < row.width; x += kLanes) {
      const Floats2 pixel = pixel_centers(row.x + x - data.x, row.y - data.y);
      const Floats amount = blend.mask ? blend.mix * nearest(blend.mask, pixel) : blend.mix;
      const Floats2 from = source(pixel);
      const auto put = [&](Floats moved, Floats still, int origin, int* to) {
        int lanes[kLanes];
        const Floats place = floor(clamp(select(amount >= 0.5F, moved, still), -1e8F, 1e8F));
        hn::StoreU(to_ints(place) + ints(origin), kIntTag, lanes);
        std::copy_n(lanes, std::min(kLanes, row.width - x), to + x);
      };
      put(from.x, pixel.x, data.x, xs);
      put(from.y, pixel.y, data.y, ys);
    }
  };
  frame.remap(
      color, [](Box window) { return window; }, sources);
}

/// Each pixel becomes what was at `source(pixel)`.
template <class Source>
void warp(Frame& frame, const Blend& blend, const Source& source) {
  const ColorPlanes& before = frame.color();
  ColorPlanes color = make_planes<4>(before[0].width(), before[0].height());
  const bool even_alpha = before[3].is_uniform();
  for_each_vector(frame.bounds(), [&](int x, int y) {
    const Floats2 pixel = pixel_centers(x, y);
    const Floats2 from = source(pixel);
    const bool still = all((from.x == pixel.x) & (from.y == pixel.y));
    const Bilinear sample(before[0], from);
    store_rgba(still ? load_rgba(before, x, y)
                     : Rgba{sample.rgb_of(before),
                            even_alpha ? load(before[3], x, y) : sample.of(before[3])},
               color, x, y);
  });
  move_passes(frame, color, blend, source);
}

SSFX_SIMD_END

#endif

// After Kraus and Strengert 2007, "Depth-of-Field Rendering by Pyramidal Image Processing", with
// true apertures in place of pyramids:
//
// 1. The frame is peeled into a front and a back layer, and cut into slices by blur radius. A pixel
//    belongs to the two closest slices, so that nothing bands or pops.
// 2. Each slice is filtered with its aperture, only around the blocks that hold any of it.
// 3. Where nearer things hide a slice, it is taken to go on as it does around them: its coverage
//    is divided by the share of the aperture that is not hidden.
// 4. The slices are laid over each other, from back to front.
#include "filters/lens/lens_blur.h"

#include "filters/lens/occupancy.h"
#include "filters/lens/slice_tile.h"

SSFX_SIMD_BEGIN
namespace {

/// Slice k has the radius `kSliceScale * (e^(kSliceGrowth * k) - 1)`: half a pixel apart at the
/// focus, and a twentieth of the radius far from it.
constexpr float kSliceScale = 10;
constexpr float kSliceGrowth = 0.0535F;
/// A wider aperture is drawn at a lower resolution.
constexpr float kWidestKernel = 24;

float radius_of(float slice) {
  return std::copysign(kSliceScale * std::expm1(kSliceGrowth * std::abs(slice)), slice);
}

void lay_slice(const DepthLayers& layers, const Occupancy& occupancy, int index,
               const Aperture& aperture, const Screen& screen, bool opaque, ColorPlanes& color,
               Plane& weight) {
  const float radius = radius_of(static_cast<float>(index));
  int cell = 1;
  while (std::abs(radius) > kWidestKernel * static_cast<float>(cell)) cell *= 2;
  const SliceTile::Slice slice{layers,
                               static_cast<float>(index),
                               cell,
                               {aperture, radius / static_cast<float>(cell)},
                               opaque ? kAlpha : kFields,
                               aperture,
                               screen,
                               radius / static_cast<float>(cell)};
  const int reach_x = (slice.kernel.reach_x + (cell > 1 ? 2 : 0)) * cell;
  const int reach_y = (slice.kernel.reach_y + (cell > 1 ? 2 : 0)) * cell;
  for_each_tile(weight.bounds(), 128 * cell, 64 * cell, [&](Box tile) {
    const Box held = occupancy.extent(index, tile.grown(reach_x, reach_y));
    const Box area = intersection(tile, held.grown(round_up(reach_x, kMaxLanes), reach_y));
    if (!held.empty() && !area.empty()) SliceTile(slice, area).lay_over(color, weight);
  });
}

}  // namespace

void blur_by_lens(Frame& frame, const Confusion& confusion, const Plane& radius,
                  const Aperture& aperture) {
  const Box bounds = frame.bounds();
  const Plane levels = compute_plane(bounds, [&](int x, int y) {
    const Floats signed_radius = load(radius, x, y);
    const Floats level = log(1 + abs(signed_radius) / kSliceScale) / kSliceGrowth;
    return select(level > 0.002F, copy_sign(level, signed_radius), 0);
  });
  const bool opaque = is_opaque(frame.color()[3]);
  const DepthLayers layers = peel(
      frame, frame.edit_color(), {levels}, 2,
      [&](ptrdiff_t front, ptrdiff_t /*back*/) { return std::abs(radius.row(0)[front]); },
      [&](float depth) {
        const float level =
            std::log1p(std::abs(confusion.radius(depth)) / kSliceScale) / kSliceGrowth;
        return level > 0.002F ? std::copysign(level, confusion.radius(depth)) : 0;
      },
      3);
  const Occupancy occupancy(layers);

  Plane weight(bounds.width, bounds.height, 0);
  ColorPlanes color;
  for (size_t i = 0; i < color.size(); ++i)
    color[i] = Plane(bounds.width, bounds.height, i == 3 && opaque ? 1 : 0);
  for (int index = -kMostSlice; index <= kMostSlice; ++index) {
    if (occupancy.holds(index))
      lay_slice(layers, occupancy, index, aperture, frame.screen(), opaque, color, weight);
  }

  // What no slice reached is hidden from the frame. Rounding must not make black negative.
  for_each_vector(bounds, [&](int x, int y) {
    const Floats scale = 1 / max(load(weight, x, y), 1e-20F);
    for (int channel = 0; channel < (opaque ? 3 : 4); ++channel) {
      const Floats value = load(color[channel], x, y) * scale;
      const Floats own = load(layers[0].color[channel], x, y);
      const Bools rounded = (value < 0) & (value > -1e-3F) & (own >= 0);
      store(select(rounded, 0,
                   select(is_finite(value), channel == 3 ? min(value, max(own, 1)) : value, own)),
            color[channel].row(y) + x);
    }
  });
  frame.set_color(std::move(color));
}

SSFX_SIMD_END

SSFX_EXPORT(void, blur_by_lens,
            (Frame & frame, const Confusion& confusion, const Plane& radius,
             const Aperture& aperture),
            (frame, confusion, radius, aperture))

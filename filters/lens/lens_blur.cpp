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

int cell_of(int slice) {
  int cell = 1;
  while (std::abs(radius_of(static_cast<float>(slice))) > kWidestKernel * static_cast<float>(cell))
    cell *= 2;
  return cell;
}

/// Slices of one cell size take turns on each tile, while it is in cache.
void lay_slices(std::span<const SliceTile::Slice> slices, const Occupancy& occupancy,
                ColorPlanes& color, Plane& weight) {
  const int cell = slices[0].cell;
  for_each_tile(weight.bounds(), 256 * cell, 64 * cell, [&](Box tile) {
    for (const SliceTile::Slice& slice : slices) {
      const int reach_x = (slice.kernel.reach_x + (cell > 1 ? 2 : 0)) * cell;
      const int reach_y = (slice.kernel.reach_y + (cell > 1 ? 2 : 0)) * cell;
      const Box held =
          occupancy.extent(static_cast<int>(slice.index), tile.grown(reach_x, reach_y));
      const Box area = intersection(tile, held.grown(round_up(reach_x, kMaxLanes), reach_y));
      if (!held.empty() && !area.empty()) SliceTile(slice, area).lay_over(color, weight);
    }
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
  const Screen screen = frame.screen();
  std::vector<SliceTile::Slice> slices;
  for (int index = -kMostSlice; index <= kMostSlice; ++index) {
    const int cell = cell_of(index);
    const float in_cells = radius_of(static_cast<float>(index)) / static_cast<float>(cell);
    if (occupancy.holds(index))
      slices.push_back({layers,
                        static_cast<float>(index),
                        cell,
                        {aperture, in_cells},
                        opaque ? kAlpha : kFields,
                        aperture,
                        screen,
                        in_cells});
    if (slices.empty() || (index < kMostSlice && cell_of(index + 1) == cell)) continue;
    lay_slices(slices, occupancy, color, weight);
    slices.clear();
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

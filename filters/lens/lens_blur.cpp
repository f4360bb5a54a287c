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

/// A wider aperture is drawn at a lower resolution.
constexpr float kWidestKernel = 24;

/// Slice k has the radius `kScale * (e^(growth * k) - 1)`: half a pixel apart at the focus, and a
/// twentieth of the radius far from it. A pixel's level is its place among the slices.
class Slicing {
 public:
  /// The sky gets a slice of its own, and so is filtered once and not twice.
  explicit Slicing(const Confusion& confusion) {
    const float sky = std::log1p(-confusion.radius(kInfinity) / kScale);
    if (sky > 6 * growth_) growth_ = sky / std::round(sky / growth_);
  }

  float radius_of(int slice) const {
    const auto level = static_cast<float>(slice);
    return std::copysign(kScale * std::expm1(growth_ * std::abs(level)), level);
  }
  int cell_of(int slice) const {
    int cell = 1;
    while (std::abs(radius_of(slice)) > kWidestKernel * static_cast<float>(cell)) cell *= 2;
    return cell;
  }
  SSFX_INLINE Floats level_of(Floats radius) const {
    const Floats level = copy_sign(log(1 + abs(radius) / kScale) / growth_, radius);
    const Floats slice = floor(level + 0.5F);
    return select(abs(level - slice) > 0.002F, level, slice);
  }

 private:
  static constexpr float kScale = 10;
  float growth_ = 0.0535F;
};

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

void blur_by_lens(Frame& frame, const Confusion& confusion, const Aperture& aperture) {
  const Box bounds = frame.bounds();
  const Plane& depth = frame.depth();
  const Slicing slicing(confusion);
  const auto level_of = [&](Floats z) {
    return slicing.level_of(clamp(confusion.power * (1 / max(z, 1e-12F) - 1 / confusion.focus),
                                  -confusion.widest, confusion.widest));
  };
  const auto [red, green, blue, alpha] = frame.edit_color();
  const bool opaque = is_opaque(alpha);
  const DepthLayers layers = peel(
      frame, {red, green, blue, opaque ? Plane() : alpha},
      {compute_plane(bounds, [&](int x, int y) { return level_of(load(depth, x, y)); })}, 2,
      [&](ptrdiff_t front, ptrdiff_t /*back*/) {
        return std::abs(confusion.radius(depth.row(0)[front]));
      },
      [&](float z) { return hn::GetLane(level_of(z).raw); }, 3);
  const Occupancy occupancy(layers);

  Plane weight(bounds.width, bounds.height, 0);
  ColorPlanes color;
  for (size_t i = 0; i < color.size(); ++i)
    color[i] = i == 3 && opaque ? alpha : Plane(bounds.width, bounds.height, 0);
  const Screen screen = frame.screen();
  std::vector<SliceTile::Slice> slices;
  for (int index = -kMostSlice; index <= kMostSlice; ++index) {
    const int cell = slicing.cell_of(index);
    const float in_cells = slicing.radius_of(index) / static_cast<float>(cell);
    if (occupancy.holds(index))
      slices.push_back({layers,
                        static_cast<float>(index),
                        cell,
                        {aperture, in_cells},
                        opaque ? kAlpha : kFields,
                        aperture,
                        screen,
                        in_cells});
    if (slices.empty() || (index < kMostSlice && slicing.cell_of(index + 1) == cell)) continue;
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
            (Frame & frame, const Confusion& confusion, const Aperture& aperture),
            (frame, confusion, aperture))

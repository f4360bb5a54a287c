// Cuts the layers of a motion blur (shutter_blur.cpp) into runs of pixels that are drawn together.
#if defined(SSFX_FILTERS_LENS_STRANDS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_LENS_STRANDS_H
#undef SSFX_FILTERS_LENS_STRANDS_H
#else
#define SSFX_FILTERS_LENS_STRANDS_H
#endif

#include <climits>
#include <numeric>

#include "filters/lens/depth_layers.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

/// The values that a layer carries after its level, which is -log(depth).
enum Value : uint8_t { kOpenX = 1, kOpenY, kCloseX, kCloseY };
inline constexpr float kStep = 1.0F / 32;
inline constexpr float kBelowAll = -1000;
/// A strand leaves a vector's last lane for what its last pixel spills to the right.
inline constexpr int kStrandWidth = std::max(kLanes - 1, 1);

/// Neighbouring pixels of a row that lie at about one depth.
struct Strand {
  const DepthLayer* layer;
  int x, y;
  /// Their levels are at most `step * kStep`, and above the step before.
  int step;
  /// Which lanes they are.
  unsigned members;
  /// All the pixels that they touch.
  Box sweep;
  /// The longest way that any of them goes.
  float travel;
};

/// The least offset, along one axis, on the parabola through `open`, 0 and `close`.
SSFX_INLINE Floats lowest_offset(Floats open, Floats close) {
  return min(min(open, close), 0) - abs(open + close) / 8;
}

/// The longest way of those pixels of a strand that pass over the tile. Leaving out the others
/// makes the result the same for any width of vector.
SSFX_INLINE float travel_over(const Strand& strand, Box tile) {
  const auto value = [&](Value which) {
    return load(strand.layer->values[which], strand.x, strand.y);
  };
  const Floats2 open{value(kOpenX), value(kOpenY)};
  const Floats2 close{value(kCloseX), value(kCloseY)};
  const auto passes = [](Floats at, Floats from, Floats to, int first, int end) {
    return (at + floor(lowest_offset(from, to)) < static_cast<float>(end)) &
           (at - floor(lowest_offset(-from, -to)) >= static_cast<float>(first));
  };
  const Bools counts =
      lanes_of(strand.members) &
      passes(counting_from(static_cast<float>(strand.x)), open.x, close.x, tile.x, tile.right()) &
      passes(static_cast<float>(strand.y), open.y, close.y, tile.y, tile.bottom());
  return 2 * std::sqrt(greatest_lane(
                 select(counts, max(sqr(open.x) + sqr(open.y), sqr(close.x) + sqr(close.y)), 0)));
}

/// The layers, cut into strands.
class Strands {
 public:
  explicit Strands(const DepthLayers& layers)
      : width_(layers[0].level().width()), rows_(layers[0].level().height()) {
    for_each_row(layers[0].level().height(), [&](int y) {
      rows_[y].strands.reserve(width_ * 3 / (2 * kStrandWidth));
      for (int x = 0; x < width_; x += kStrandWidth) {
        for (const DepthLayer& layer : layers) add(layer, x, y);
      }
    });
  }

  /// Those that pass over the tile, from front to back, and else in reading order.
  std::vector<const Strand*> over(Box tile) const {
    std::vector<const Strand*> found;
    int nearest = INT_MIN;
    int farthest = INT_MAX;
    for (const Row& row : rows_) {
      if (row.sweep.y >= tile.bottom() || row.sweep.bottom() <= tile.y) continue;
      for (auto strand = std::ranges::lower_bound(row.strands, tile.x - row.reach, {}, &Strand::x);
           strand != row.strands.end() && strand->x < tile.right() + row.reach; ++strand) {
        if (intersection(strand->sweep, tile).empty()) continue;
        found.push_back(&*strand);
        nearest = std::max(nearest, strand->step);
        farthest = std::min(farthest, strand->step);
      }
    }
    if (found.empty()) return found;
    // A counting sort.
    std::vector<int> places(nearest - farthest + 2);
    for (const Strand* strand : found) ++places[nearest - strand->step + 1];
    std::partial_sum(places.begin(), places.end(), places.begin());
    std::vector<const Strand*> sorted(found.size());
    for (const Strand* strand : found) sorted[places[nearest - strand->step]++] = strand;
    return sorted;
  }

 private:
  struct Row {
    std::vector<Strand> strands;
    Box sweep;
    /// No strand's sweep is wider.
    int reach = 0;
  };

  SSFX_INLINE void add(const DepthLayer& layer, int x, int y) {
    Row& row = rows_[y];
    // Fixed steps, so that the order does not depend on how wide a vector is.
    const Floats level = load(layer.level(), x, y);
    Bools left = first_lanes(std::min(width_ - x, kStrandWidth)) & (level > kBelowAll);
    if (!any(left)) return;
    float steps[kLanes];
    store(-floor(level * (-1 / kStep)), steps);
    while (any(left)) {
      const float step = steps[std::countr_zero(lane_bits(left))];
      const Bools member = left & (load(steps) == step);
      left = left & !member;
      const auto value = [&](Value which) {
        return select(member, load(layer.values[which], x, y), 0);
      };
      const Floats2 open{value(kOpenX), value(kOpenY)};
      const Floats2 close{value(kCloseX), value(kCloseY)};
      const auto low = [](Floats a, Floats b) {
        return floor_int(least_lane(lowest_offset(a, b)));
      };
      const Box sweep =
          Box::between(x + low(open.x, close.x), y + low(open.y, close.y),
                       x + kStrandWidth - low(-open.x, -close.x), y + 1 - low(-open.y, -close.y));
      const float longest =
          greatest_lane(max(sqr(open.x) + sqr(open.y), sqr(close.x) + sqr(close.y)));
      row.strands.push_back(
          {&layer, x, y, static_cast<int>(step), lane_bits(member), sweep, 2 * std::sqrt(longest)});
      row.sweep = hull(row.sweep, sweep);
      row.reach = std::max(row.reach, sweep.width);
    }
  }

  int width_;
  std::vector<Row> rows_;
};

SSFX_SIMD_END

#endif

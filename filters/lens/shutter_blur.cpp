// The frame is peeled into a front and a back layer, and drawn at instants about a pixel of travel
// apart. At each, its pixels are splatted from front to back, each taking what is still free of the
// pixels that it lands on. The result is the mean over the instants; what none shows is left out.
#include "filters/lens/shutter_blur.h"

#include <climits>
#include <numeric>

#include "filters/lens/depth_layers.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN
namespace {

/// The values that a layer carries after its level, which is -log(depth).
enum Value : uint8_t { kOpenX = 1, kOpenY, kCloseX, kCloseY };
/// Surfaces whose levels differ by less than this do not hide each other.
constexpr float kGap = 0.02F;
constexpr float kStep = 1.0F / 32;
constexpr float kBelowAll = -1000;
constexpr int kMostInstants = 160;
constexpr int kTileWidth = 128, kTileHeight = 64;
/// A strand leaves a vector's last lane for what its last pixel spills to the right.
constexpr int kStrandWidth = std::max(kLanes - 1, 1);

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

/// The light that a tile gathers while the shutter is open.
template <int kChannels>
class Exposure {
 public:
  // Each plane has a row above and below, and room for a vector to land astride the tile's border.
  Exposure(Box tile, int instants)
      : tile_(tile),
        instants_(instants),
        batch_(std::min(instants, kBatch)),
        taken_(tile.width + kMaxLanes, batch_ * (tile.height + 2), 0),
        sums_(tile.width + kMaxLanes, (kChannels + 1) * (tile.height + 2), 0) {}

  void add(std::span<const Strand* const> strands) {
    for (int first = 0; first < instants_; first += batch_) {
      const int count = std::min(batch_, instants_ - first);
      Instant instants[kBatch];
      for (int i = 0; i < count; ++i) {
        // From -1 to 1, spaced to have the variance of the whole interval.
        const float time = static_cast<float>(2 * (first + i) + 1 - instants_) /
                           std::sqrt(static_cast<float>(instants_ * instants_ - 1));
        instants[i] = {time * (time - 1) / 2, time * (time + 1) / 2};
      }
      for (const Strand* strand : strands) splat(*strand, std::span(instants).first(count));
      for (int y = 0; y < tile_.height; ++y) {
        for (int x = 0; x < tile_.width; x += kLanes) {
          Floats cover = load(sum(kChannels, y) + x);
          for (int i = 0; i < count; ++i) {
            cover += load(taken(i, y) + x);
            store(0.0F, taken(i, y) + x);
          }
          store(cover, sum(kChannels, y) + x);
        }
      }
    }
  }

  void develop(const ColorPlanes& sharp, ColorPlanes& color) {
    for (int y = 0; y < tile_.height; ++y) {
      for (int x = 0; x < tile_.width; x += kLanes) {
        const Floats cover = load(sum(kChannels, y) + x);
        for (int channel = 0; channel < kChannels; ++channel) {
          Floats value = load(sum(channel, y) + x) / cover;
          if (!all(cover > 1e-4F))
            value = select(cover > 1e-4F, value, load(sharp[channel], tile_.x + x, tile_.y + y));
          store(value, color[channel].row(tile_.y + y) + tile_.x + x);
        }
      }
    }
  }

 private:
  /// How many instants a strand is drawn at while it is in registers.
  static constexpr int kBatch = 16;

  /// The parabola through where a pixel is at the shutter's opening, middle and close.
  struct Instant {
    float of_open, of_close;
  };

  float* taken(int instant, int y) { return taken_.row((y + 1) * batch_ + instant); }
  float* sum(int field, int y) { return sums_.row((y + 1) * (kChannels + 1) + field); }

  /// Pixels that move by the same whole number land together.
  [[gnu::flatten]] void splat(const Strand& strand, std::span<const Instant> instants) {
    const auto [layer, x, y, step, members, sweep, travel] = strand;
    const Bools member = lanes_of(members);
    const auto read = [&, x = x, y = y](const Plane& plane) {
      return select(member, load(plane, x, y), 0);
    };
    const Floats share = layer->opacity ? read(layer->opacity) : 1;
    const Floats2 open{read(layer->values[kOpenX]), read(layer->values[kOpenY])};
    const Floats2 close{read(layer->values[kCloseX]), read(layer->values[kCloseY])};
    Floats own[kChannels];
    Floats from_left[kChannels];
    for (int channel = 0; channel < kChannels; ++channel) {
      own[channel] = read(layer->color[channel]);
      from_left[channel] = kLanes > 1 ? lanes_to_right(own[channel]) : own[channel];
    }
    const ptrdiff_t taken_stride = taken_.stride();
    const ptrdiff_t taken_row = taken_stride * batch_;
    const ptrdiff_t sum_stride = sums_.stride();
    float* const sums = sum(0, 0);
    float* takens = taken(0, 0);
    const Box tile = tile_;
    // Each pixel takes what is still free. What comes from the left lands first, as it would if
    // pixels landed one by one.
    const auto land = [&](int column, int row, Floats spilled, Floats kept) {
      float* cover = takens + row * taken_row + column;
      const Floats before = load(cover);
      spilled = min(spilled, 1 - before);
      kept = min(kept, 1 - before - spilled);
      store(before + spilled + kept, cover);
      float* to = sums + row * (kChannels + 1) * sum_stride + column;
      for (int channel = 0; channel < kChannels; ++channel, to += sum_stride)
        store(load(to) + from_left[channel] * spilled + own[channel] * kept, to);
    };
    for (const auto [of_open, of_close] : instants) {
      const Floats dx = open.x * of_open + close.x * of_close;
      const Floats dy = open.y * of_open + close.y * of_close;
      // Bilinear weights would blur beyond the way travelled. These mostly keep the square of the
      // distance instead, and the instant opposite makes up for their bias.
      const auto weight_of_next = [](Floats d) {
        return fract(d) * lerp((d + floor(d)) / (2 * floor(d) + 1), 1, 0.3F);
      };
      const Floats2 phase{weight_of_next(dx), weight_of_next(dy)};
      for (unsigned left = members; left != 0;) {
        const int lane = std::countr_zero(left);
        const Floats2 whole{lane_in_all(floor(dx), lane), lane_in_all(floor(dy), lane)};
        const Bools now = member & (floor(dx) == whole.x) & (floor(dy) == whole.y);
        left &= ~(lane_bits(now) | 1U << lane);
        const int column = x - tile.x + hn::GetLane(to_index(whole.x));
        const int row = y - tile.y + hn::GetLane(to_index(whole.y));
        if (column < -kStrandWidth || column >= tile.width || row < -1 || row >= tile.height)
          continue;
        const Floats lower = select(now, share * phase.y, 0);
        const Floats weights[] = {select(now, share - lower, 0), lower};
        for (int below = 1; below >= 0; --below) {
          const Floats spilled = weights[below] * phase.x;
          if constexpr (kLanes == 1) land(column + 1, row + below, spilled, 0);
          land(column, row + below, lanes_to_right(spilled), weights[below] - spilled);
        }
      }
      takens += taken_stride;
    }
  }

  Box tile_;
  int instants_, batch_;
  /// How much of each pixel is covered, at each instant of a batch.
  Plane taken_;
  /// The channels and the coverage, over all instants.
  Plane sums_;
};

/// Leaves a tile in which nothing moves as it is.
template <int kChannels>
void expose(const Strands& all, Box tile, const ColorPlanes& sharp, ColorPlanes& color) {
  const std::vector<const Strand*> strands = all.over(tile);
  float travel = 0;
  for (const Strand* strand : strands) {
    if (strand->travel > travel) travel = std::max(travel, travel_over(*strand, tile));
  }
  if (travel < 0.02F) {
    for (int channel = 0; channel < kChannels; ++channel) {
      for (int y = tile.y; y < tile.bottom(); ++y)
        std::copy_n(sharp[channel].row(y) + tile.x, tile.width, color[channel].row(y) + tile.x);
    }
    return;
  }
  Exposure<kChannels> exposure(tile, std::clamp(2 * ceil_int(travel / 2.2F), 2, kMostInstants));
  exposure.add(strands);
  exposure.develop(sharp, color);
}

}  // namespace

void blur_by_shutter(Frame& frame, const Motion& travel) {
  const Plane& depth = frame.depth();
  const std::vector<Plane> values{
      compute_plane(frame.bounds(),
                    [&](int x, int y) { return -log(clamp(load(depth, x, y), 1e-12F, 1e12F)); }),
      travel.to_previous[0], travel.to_previous[1], travel.to_next[0], travel.to_next[1]};
  const auto reach = [&](ptrdiff_t front, ptrdiff_t back) {
    const auto apart = [&](Value which) {
      return values[which].row(0)[front] - values[which].row(0)[back];
    };
    return std::max(length(Vec2{apart(kOpenX), apart(kOpenY)}),
                    length(Vec2{apart(kCloseX), apart(kCloseY)})) -
           0.1F;
  };
  const auto [red, green, blue, alpha] = frame.edit_color();
  const bool opaque = is_opaque(alpha);
  const DepthLayers layers = peel(
      frame, {red, green, blue, opaque ? Plane() : alpha}, values, kGap, reach,
      [](float z) { return -std::log(std::clamp(z, 1e-12F, 1e12F)); }, 2);
  const Strands strands(layers);
  ColorPlanes color;
  for (size_t i = 0; i < color.size(); ++i)
    color[i] = i == 3 && opaque ? alpha : Plane(depth.width(), depth.height());
  for_each_tile(frame.bounds(), kTileWidth, kTileHeight, [&](Box tile) {
    opaque ? expose<3>(strands, tile, layers[0].color, color)
           : expose<4>(strands, tile, layers[0].color, color);
  });
  frame.set_color(std::move(color));
}

SSFX_SIMD_END

SSFX_EXPORT(void, blur_by_shutter, (Frame & frame, const Motion& travel), (frame, travel))

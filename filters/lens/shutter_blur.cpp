// The frame is peeled into a front and a back layer, and drawn at instants about a pixel of travel
// apart. At each, its pixels are splatted from front to back, each taking what is still free of the
// pixels that it lands on. The result is the mean over the instants; what none shows is left out.
#include "filters/lens/shutter_blur.h"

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
constexpr int kTileWidth = 128;
constexpr int kTileHeight = 64;

/// The pixels of one vector that lie at about one depth.
struct Strand {
  const DepthLayer* layer;
  int x, y;
  /// Their levels are at most the first, and above the second.
  float nearest, farthest;
  /// All the pixels that they touch.
  Box sweep;
  /// The longest way that any of them goes.
  float travel;
};

class Exposure {
 public:
  explicit Exposure(const DepthLayers& layers)
      : bounds_(layers[0].level().bounds()), strands_(ceil_div(bounds_.height, kTileHeight)) {
    for_each_strip(bounds_.height, kTileHeight, [&](int top, int bottom) {
      Band& band = strands_[top / kTileHeight];
      for (int y = top; y < bottom; ++y) {
        for (int x = 0; x < bounds_.width; x += kLanes) {
          for (const DepthLayer& layer : layers) add_strands(layer, x, y, band);
        }
      }
    });
  }

  /// Leaves a tile in which nothing moves as it is.
  void expose(Box tile, ColorPlanes& color) const {
    std::vector<Strand> strands;
    float travel = 0;
    for (const Band& band : strands_) {
      if (intersection(band.sweep, tile).empty()) continue;
      for (const Strand& strand : band.strands) {
        if (intersection(strand.sweep, tile).empty()) continue;
        strands.push_back(strand);
        travel = std::max(travel, strand.travel);
      }
    }
    if (travel < 0.02F) return;
    std::ranges::stable_sort(strands, std::greater{}, &Strand::nearest);

    // Four channels and coverage, with room for a vector to land astride the tile's border.
    Plane instant(tile.width + kMaxLanes, 5 * (tile.height + 2), 0);
    Plane sum(tile.width, 5 * tile.height, 0);
    const int instants = std::clamp(2 * ceil_int(travel / 2.2F), 2, kMostInstants);
    for (int i = 0; i < instants; ++i) {
      // Spaced to have the variance of the whole interval.
      const float time = static_cast<float>(2 * i + 1 - instants) /
                         std::sqrt(static_cast<float>(instants * instants - 1));
      for (const Strand& strand : strands) splat(strand, time, tile, instant);
      for (int row = 0; row < sum.height(); ++row) {
        for (int x = 0; x < tile.width; x += kLanes) {
          store(load(sum, x, row) + load(instant, x, row + 5), sum.row(row) + x);
          store(0.0F, instant.row(row + 5) + x);
        }
      }
    }
    for (int y = 0; y < tile.height; ++y) {
      for (int x = 0; x < tile.width; x += kLanes) {
        const Floats cover = load(sum, x, 5 * y + 4);
        for (int channel = 0; channel < 4; ++channel) {
          float* to = color[channel].row(tile.y + y) + tile.x + x;
          store(select(cover > 1e-4F, load(sum, x, 5 * y + channel) / cover, load(to)), to);
        }
      }
    }
  }

 private:
  struct Band {
    std::vector<Strand> strands;
    Box sweep;
  };

  void add_strands(const DepthLayer& layer, int x, int y, Band& band) const {
    Floats level = select(first_lanes(bounds_.width - x), load(layer.level(), x, y), -kInfinity);
    for (float top = greatest_lane(level); top > kBelowAll; top = greatest_lane(level)) {
      // Fixed steps, so that the order does not depend on how wide a vector is.
      const float nearest = std::ceil(top / kStep) * kStep;
      const float farthest = nearest - kStep;
      const Bools member = level > farthest;
      const auto value = [&](Value which) {
        return select(member, load(layer.values[which], x, y), 0);
      };
      const Floats2 open{value(kOpenX), value(kOpenY)};
      const Floats2 close{value(kCloseX), value(kCloseY)};
      const auto low = [](Floats a, Floats b) {
        return floor_int(least_lane(min(min(a, b), 0) - abs(a + b) / 8));
      };
      const Box sweep =
          Box::between(x + low(open.x, close.x), y + low(open.y, close.y),
                       x + kLanes - low(-open.x, -close.x), y + 1 - low(-open.y, -close.y));
      band.strands.push_back({&layer, x, y, nearest, farthest, sweep,
                              2 * greatest_lane(max(length(open), length(close)))});
      band.sweep = hull(band.sweep, sweep);
      level = select(member, -kInfinity, level);
    }
  }

  /// `time` runs from -1 to 1. Pixels that move by the same whole number land together.
  SSFX_INLINE void splat(const Strand& strand, float time, Box tile, Plane& instant) const {
    const auto [layer, x, y, nearest, farthest, sweep, travel] = strand;
    const Floats level = load(layer->level(), x, y);
    Bools left = (level <= nearest) & (level > farthest) & first_lanes(bounds_.width - x);
    const Floats share = layer->opacity ? load(layer->opacity, x, y) : 1;
    // The parabola through where it is at the shutter's opening, middle and close.
    const auto moved = [&](Value open, Value close) {
      return load(layer->values[open], x, y) * (time * (time - 1) / 2) +
             load(layer->values[close], x, y) * (time * (time + 1) / 2);
    };
    const Floats dx = moved(kOpenX, kCloseX);
    const Floats dy = moved(kOpenY, kCloseY);
    // Bilinear weights would blur beyond the way travelled. These mostly keep the square of the
    // distance instead, and the instant opposite makes up for their bias.
    const auto weight_of_next = [](Floats d) {
      return fract(d) * lerp((d + floor(d)) / (2 * floor(d) + 1), 1, 0.3F);
    };
    const Floats2 phase{weight_of_next(dx), weight_of_next(dy)};
    float whole_x[kLanes];
    float whole_y[kLanes];
    store(floor(dx), whole_x);
    store(floor(dy), whole_y);
    while (any(left)) {
      const int lane = std::countr_zero(lane_bits(left));
      const Bools now = left & (floor(dx) == whole_x[lane]) & (floor(dy) == whole_y[lane]);
      left = left & !now;
      const int column = x - tile.x + static_cast<int>(whole_x[lane]);
      const int row = y - tile.y + static_cast<int>(whole_y[lane]);
      if (column < -kLanes || column >= tile.width || row < -1 || row >= tile.height) continue;
      const Rgba c = select(now, load_rgba(layer->color, x, y), Rgba{Vec3{}, 0});
      // Right before left is the order in which pixels would land one by one.
      for (int corner = travel > 0 ? 3 : 0; corner >= 0; --corner) {
        const Floats weight =
            (corner / 2 == 0 ? 1 - phase.x : phase.x) * (corner % 2 == 0 ? 1 - phase.y : phase.y);
        float* to = instant.row(5 * (row + 1 + corner % 2)) + column + corner / 2;
        const auto add = [&](ptrdiff_t field, Floats value) {
          store(load(to + field * instant.stride()) + value, to + field * instant.stride());
        };
        const Floats taken =
            select(now, min(weight * share, 1 - load(to + ptrdiff_t{4} * instant.stride())), 0);
        add(0, c.rgb.x * taken);
        add(1, c.rgb.y * taken);
        add(2, c.rgb.z * taken);
        add(3, c.a * taken);
        add(4, taken);
      }
    }
  }

  Box bounds_;
  std::vector<Band> strands_;
};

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
  const DepthLayers layers = peel(
      frame, clone(frame.color()), values, kGap, reach,
      [](float z) { return -std::log(std::clamp(z, 1e-12F, 1e12F)); }, 2);
  const Exposure exposure(layers);
  ColorPlanes& color = frame.edit_color();
  for_each_tile(frame.bounds(), kTileWidth, kTileHeight,
                [&](Box tile) { exposure.expose(tile, color); });
}

SSFX_SIMD_END

SSFX_EXPORT(void, blur_by_shutter, (Frame & frame, const Motion& travel), (frame, travel))

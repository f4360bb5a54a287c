// The frame is peeled into a front and a back layer, and drawn at instants about a pixel of travel
// apart. At each, its pixels are splatted from front to back, each taking what is still free of the
// pixels that it lands on. The result is the mean over the instants; what none shows is left out.
#include "filters/lens/shutter_blur.h"

#include "filters/lens/strands.h"

SSFX_SIMD_BEGIN
namespace {

/// Surfaces whose levels differ by less than this do not hide each other.
constexpr float kGap = 0.02F;
constexpr int kMostInstants = 160;
constexpr int kTileSize = 64;

/// The light that a tile gathers while the shutter is open.
template <int kChannels>
class Exposure {
 public:
  Exposure(Box tile, int instants) : tile_(tile), instants_(instants) {
    for (int y = -1; y <= tile.height; ++y) {
      std::fill_n(line(0, y) - kMaxLanes, kFree * kStride, 0.0F);
      std::fill_n(line(kFree, y) - kMaxLanes, std::min(instants, kBatch) * kStride, 1.0F);
    }
  }

  void add(std::span<const Strand* const> strands) {
    for (int first = 0; first < instants_; first += kBatch) {
      const int count = std::min(kBatch, instants_ - first);
      Instant instants[kBatch];
      for (int i = 0; i < count; ++i) {
        // From -1 to 1, spaced to have the variance of the whole interval.
        const float time = static_cast<float>(2 * (first + i) + 1 - instants_) /
                           std::sqrt(static_cast<float>(instants_ * instants_ - 1));
        instants[i] = {time * (time - 1) / 2, time * (time + 1) / 2};
      }
      for (size_t i = 0; i < strands.size(); ++i) {
        if (i + 2 < strands.size()) prefetch(*strands[i + 2]);
        splat(*strands[i], std::span(instants).first(count));
      }
      for (int y = 0; y < tile_.height; ++y) {
        for (int x = 0; x < tile_.width; x += kLanes) {
          Floats cover = load(line(kChannels, y) + x);
          for (int i = 0; i < count; ++i) {
            cover += 1 - load(line(kFree + i, y) + x);
            store(1.0F, line(kFree + i, y) + x);
          }
          store(cover, line(kChannels, y) + x);
        }
      }
    }
  }

  void develop(const ColorPlanes& sharp, ColorPlanes& color) {
    for (int y = 0; y < tile_.height; ++y) {
      for (int x = 0; x < tile_.width; x += kLanes) {
        const Floats cover = load(line(kChannels, y) + x);
        for (int channel = 0; channel < kChannels; ++channel) {
          Floats value = load(line(channel, y) + x) / cover;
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

  /// A row of the tile has a line for each channel's sum and the coverage's, and then one for each
  /// instant of a batch, with how much of each pixel is still free. There is room on every side for
  /// a vector to land astride the border.
  static constexpr int kFree = kChannels + 1;
  static constexpr ptrdiff_t kStride = kTileSize + 2 * kMaxLanes;
  static constexpr ptrdiff_t kRow = (kFree + kBatch) * kStride;

  float* line(int which, int y) {
    return lines_.as<float>() + (y + 1) * kRow + which * kStride + kMaxLanes;
  }

  SSFX_INLINE static void prefetch(const Strand& strand) {
    const DepthLayer& layer = *strand.layer;
    const ptrdiff_t at =
        static_cast<ptrdiff_t>(strand.y) * layer.level().stride() + strand.x + kLanes - 1;
    for (const Value which : {kOpenX, kOpenY, kCloseX, kCloseY})
      __builtin_prefetch(layer.values[which].row(0) + at);
    for (int channel = 0; channel < kChannels; ++channel)
      __builtin_prefetch(layer.color[channel].row(0) + at);
    if (layer.opacity) __builtin_prefetch(layer.opacity.row(0) + at);
  }

  /// Bilinear weights would blur beyond the way travelled. These mostly keep the square of the
  /// distance instead, and the instant opposite makes up for their bias.
  SSFX_INLINE static Floats weight_of_next(Floats way) {
    constexpr float kSquared = 0.7F;
    const Floats part = fract(way);
    return part + part * ((part - 1) / (floor(way) * (2 / kSquared) + 1 / kSquared));
  }

  /// Pixels that move by the same whole number land together.
  [[gnu::flatten]] void splat(const Strand& strand, std::span<const Instant> instants) {
    const auto [layer, x, y, step, members, sweep, travel] = strand;
    const Bools member = lanes_of(members);
    const auto read = [&, x = x, y = y](const Plane& plane) {
      return select(member, load(plane, x, y), 0);
    };
    const Floats share = layer->opacity ? read(layer->opacity) : select(member, 1, 0);
    const Floats2 open{read(layer->values[kOpenX]), read(layer->values[kOpenY])};
    const Floats2 close{read(layer->values[kCloseX]), read(layer->values[kCloseY])};
    Floats own[kChannels];
    Floats from_left[kChannels];
    for (int channel = 0; channel < kChannels; ++channel) {
      own[channel] = read(layer->color[channel]);
      from_left[channel] = rotate_lanes(own[channel]);
    }
    // Each pixel takes what is still free. What comes from the left lands first, as it would if
    // pixels landed one by one.
    const auto land = [&](float* sums, ptrdiff_t to_free, Floats spilled, Floats kept) {
      const Floats free = load(sums + to_free);
      spilled = min(spilled, free);
      kept = min(kept, free - spilled);
      store(free - spilled - kept, sums + to_free);
      for (int channel = 0; channel < kChannels; ++channel, sums += kStride)
        store(load(sums) + from_left[channel] * spilled + own[channel] * kept, sums);
    };
    // Worked out ahead, so that the branches below do not wait for it.
    constexpr int kOutside = -1;
    const Vec2 home{static_cast<float>(x - tile_.x + kMaxLanes),
                    static_cast<float>(y - tile_.y + 1)};
    const Vec2 end{static_cast<float>(tile_.width + kMaxLanes),
                   static_cast<float>(tile_.height + 1)};
    int places[kBatch][kLanes];
    Floats2 phases[kBatch];
    for (size_t i = 0; i < instants.size(); ++i) {
      const Floats2 d = open * instants[i].of_open + close * instants[i].of_close;
      phases[i] = {weight_of_next(d.x), weight_of_next(d.y)};
      const Floats column = floor(d.x) + home.x;
      const Floats row = floor(d.y) + home.y;
      const Bools inside = (min(column, row) >= 0) & (column < end.x) & (row < end.y);
      store(to_index(select(inside, row * kRow + column, kOutside)), places[i]);
    }
    float* const lines = lines_.as<float>();
    for (size_t i = 0; i < instants.size(); ++i) {
      const Floats2 phase = phases[i];
      const ptrdiff_t to_free = (kFree + static_cast<ptrdiff_t>(i)) * kStride;
      for (unsigned left = members; left != 0;) {
        const int place = places[i][std::countr_zero(left)];
        const Bools now{hn::RebindMask(kFloatTag, load(places[i]) == ints(place))};
        left &= ~lane_bits(now);
        if (place == kOutside) continue;
        const Floats landing = select(now, share, 0);
        const Floats lower = landing * phase.y;
        const Floats weights[] = {landing - lower, lower};
        for (int below = 1; below >= 0; --below) {
          float* const sums = lines + place + below * kRow;
          const Floats spilled = weights[below] * phase.x;
          if constexpr (kLanes == 1) land(sums + 1, to_free, spilled, 0);
          land(sums, to_free, kLanes == 1 ? 0 : rotate_lanes(spilled), weights[below] - spilled);
        }
      }
    }
  }

  Box tile_;
  int instants_;
  Buffer lines_{sizeof(float) * kRow * (kTileSize + 2)};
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
  for_each_tile(frame.bounds(), kTileSize, kTileSize, [&](Box tile) {
    opaque ? expose<3>(strands, tile, layers[0].color, color)
           : expose<4>(strands, tile, layers[0].color, color);
  });
  frame.set_color(std::move(color));
}

SSFX_SIMD_END

SSFX_EXPORT(void, blur_by_shutter, (Frame & frame, const Motion& travel), (frame, travel))

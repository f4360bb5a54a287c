#include "filters/lens/depth_layers.h"

#include "lib/fragments/find.h"

namespace ssfx {

namespace {

/// Fragments that a blur need not tell apart.
struct Surface {
  /// Premultiplied by `opacity`.
  Pixel color;
  float opacity = 0, level = 0;
  /// The pixel that the rest of its values are taken from.
  ptrdiff_t donor = 0;

  /// The larger of the two has the say.
  void take_behind(const Surface& other) {
    const float added = other.opacity * (1 - opacity);
    if (added > opacity) std::tie(level, donor) = std::pair(other.level, other.donor);
    color = color + other.color * (1 - opacity);
    opacity += added;
  }
};

/// A pixel of the farther surface that touches the nearer one.
struct Seed {
  Surface surface;
  int x = 0;
};

class Peeler {
 public:
  Peeler(ColorPlanes color, const Plane& depth, const std::vector<Plane>& values, size_t count,
         float gap, Reach reach, FunctionRef<float(float)> level_of)
      : depth_(depth),
        values_(values),
        bounds_(depth.bounds()),
        gap_(gap),
        reach_(reach),
        level_of_(level_of),
        layers_(count),
        weight_(bounds_.width, bounds_.height),
        seeds_(bounds_.height),
        changes_(bounds_.height) {
    const auto [x, y, width, height] = bounds_;
    layers_[0].color = std::move(color);
    layers_[0].values = values;
    for (size_t i = 1; i < count; ++i) {
      layers_[i - 1].opacity = Plane(width, height, 1);
      for (size_t channel = 0; channel < 4 && layers_[0].color[channel]; ++channel)
        layers_[i].color[channel] = Plane(width, height);
      layers_[i].values = {Plane(width, height, -kInfinity)};
      while (layers_[i].values.size() < values.size())
        layers_[i].values.emplace_back(width, height);
    }
  }

  DepthLayers run(const Fragments& fragments) && {
    for_each_row(bounds_.height, [&](int y) {
      std::vector<Surface> surfaces;
      for_each_mixed_in_row(fragments, y, [&](const MixedPixel& pixel) {
        split(pixel, fragments.are_deep, surfaces);
      });
      for (const Seed& seed : seeds_[y]) {
        for (const int step : {-1, 1}) spread(seed, y, step, 0);
      }
    });
    constexpr int kColumns = 64;
    parallel_for(ceil_div(bounds_.width, kColumns), [&](int strip) {
      for (int y = 0; y < bounds_.height; ++y) {
        const auto first = std::ranges::lower_bound(seeds_[y], strip * kColumns, {}, &Seed::x);
        for (auto seed = first; seed != seeds_[y].end() && seed->x / kColumns == strip; ++seed) {
          for (const int step : {-1, 1}) spread(*seed, y, 0, step);
        }
      }
    });
    for_each_row(bounds_.height, [&](int y) {
      for (const auto& [place, value] : changes_[y]) *place = value;
    });
    return std::move(layers_);
  }

 private:
  /// In `weight_`: what lies behind the pixel is known, and takes no guess.
  static constexpr float kKnown = -1;

  ptrdiff_t offset_of(int x, int y) const {
    return static_cast<ptrdiff_t>(y) * weight_.stride() + x;
  }
  float level(ptrdiff_t at) const { return values_[0].row(0)[at]; }

  static Pixel color_at(const DepthLayer& layer, ptrdiff_t at) {
    const auto& [r, g, b, a] = layer.color;
    return {r.row(0)[at], g.row(0)[at], b.row(0)[at], a ? a.row(0)[at] : 1};
  }
  static void set_color(DepthLayer& layer, ptrdiff_t at, Pixel color) {
    auto& [r, g, b, a] = layer.color;
    r.row(0)[at] = color.r;
    g.row(0)[at] = color.g;
    b.row(0)[at] = color.b;
    if (a) a.row(0)[at] = color.a;
  }

  void take_values(DepthLayer& layer, ptrdiff_t at, const Surface& surface) const {
    layer.values[0].row(0)[at] = surface.level;
    for (size_t i = 1; i < values_.size(); ++i)
      layer.values[i].row(0)[at] = values_[i].row(0)[surface.donor];
  }

  void take_front_values(int y, ptrdiff_t at, const Surface& surface) {
    for (size_t i = 0; i < values_.size(); ++i) {
      changes_[y].emplace_back(layers_[0].values[i].row(0) + at,
                               i == 0 ? surface.level : values_[i].row(0)[surface.donor]);
    }
  }

  /// Depth is one sample a pixel, but the other passes may be anti-aliased as the colour is.
  Surface surface_of(const MixedPixel& pixel, int k, ptrdiff_t at) const {
    const float opacity = pixel.opacity(k);
    return {pixel.color(k) * opacity, opacity,
            pixel.run.is_guessed ? level(at + pixel.offset(k)) : level_of_(pixel.depth(depth_, k)),
            at + pixel.inner(k)};
  }

  /// The pixel's fragments as no more surfaces than there are layers.
  void group(const MixedPixel& pixel, ptrdiff_t at, std::vector<Surface>& surfaces) const {
    surfaces.clear();
    for (int k = 0, count = pixel.count(); k < count; ++k) {
      const Surface next = surface_of(pixel, k, at);
      if (surfaces.empty() || (surfaces.back().level - next.level >= gap_ &&
                               reach_(surfaces.back().donor, next.donor) >= 0)) {
        surfaces.push_back(next);
      } else {
        surfaces.back().take_behind(next);
      }
      if (surfaces.size() <= layers_.size()) continue;
      // The two go together whose blur is most alike, or of which one hardly shows.
      const auto cost = [&](size_t i) {
        return (surfaces[i].level - surfaces[i + 1].level) *
               std::min(surfaces[i].opacity,
                        surfaces[i + 1].opacity * (1.05F - surfaces[i].opacity));
      };
      size_t best = 0;
      for (size_t i = 1; i + 1 < surfaces.size(); ++i) best = cost(i) < cost(best) ? i : best;
      surfaces[best].take_behind(surfaces[best + 1]);
      surfaces.erase(surfaces.begin() + static_cast<ptrdiff_t>(best) + 1);
    }
  }

  void split(const MixedPixel& pixel, bool is_deep, std::vector<Surface>& surfaces) {
    const auto [x, y] = std::array{pixel.x, pixel.y};
    const ptrdiff_t at = offset_of(x, y);
    group(pixel, at, surfaces);
    if (surfaces.size() == 1)
      return pixel.run.is_guessed ? void() : take_front_values(y, at, surfaces[0]);
    Surface& far = surfaces.back();
    const Pixel around = pixel.run.is_guessed ? pixel.surround(1) : far.color;
    const float hidden = surfaces[0].opacity;
    if (pixel.run.is_guessed ? pixel.offset(1) == 0 : hidden < 0.5F)
      seeds_[y].push_back({{around, 1, far.level, far.donor}, x});
    if (hidden == 0) surfaces.erase(surfaces.begin());
    if (surfaces.size() == 1 || (hidden == 1 && !is_deep))
      return take_front_values(y, at, surfaces[0]);
    // A sliver says little of the surface behind, and a blur will show much of that.
    far.color = far.color + (around - far.color) * square(square(hidden));
    for (size_t i = 0; i < surfaces.size(); ++i) {
      i == 0 ? take_front_values(y, at, surfaces[0]) : take_values(layers_[i], at, surfaces[i]);
      set_color(layers_[i], at, surfaces[i].color * (1 / std::max(surfaces[i].opacity, 1e-20F)));
      if (layers_[i].opacity) layers_[i].opacity.at(x, y) = surfaces[i].opacity;
    }
    weight_.at(x, y) = kKnown;
  }

  /// Carries a seed in under the nearer surface. A pixel takes the mean of the seeds that reach it,
  /// by their inverse distance to the power of 1.5, and the values of the one that counts most.
  void spread(const Seed& seed, int row, int dx, int dy) {
    DepthLayer& back = layers_[1];
    float farthest = 0;
    for (int distance = 1;; ++distance) {
      const int x = seed.x + distance * dx;
      const int y = row + distance * dy;
      if (!bounds_.contains(x, y)) return;
      const ptrdiff_t at = offset_of(x, y);
      // Along an axis, a slanted edge is up to the root of 2 times as far.
      if (level(at) - seed.surface.level < gap_ ||
          static_cast<float>(distance - 2) >
              1.42F * (farthest = std::max(farthest, reach_(at, seed.surface.donor)))) {
        return;
      }
      const bool first = back.level().row(0)[at] == -kInfinity;
      const float before = first ? 0 : weight_.row(0)[at];
      if (before == kKnown) continue;
      const float weight =
          1 / std::sqrt(static_cast<float>(distance) * square(static_cast<float>(distance)));
      const Pixel mean = first ? seed.surface.color : color_at(back, at);
      set_color(back, at, mean + (seed.surface.color - mean) * (weight / (before + weight)));
      weight_.row(0)[at] = before + weight;
      if (weight > before) take_values(back, at, seed.surface);
    }
  }

  const Plane& depth_;
  const std::vector<Plane>& values_;
  Box bounds_;
  float gap_;
  Reach reach_;
  FunctionRef<float(float)> level_of_;
  DepthLayers layers_;
  Plane weight_;
  std::vector<std::vector<Seed>> seeds_;
  /// The front layer's values by row, held back for as long as neighbours read the old ones.
  std::vector<std::vector<std::pair<float*, float>>> changes_;
};

}  // namespace

DepthLayers peel(Frame& frame, ColorPlanes color, const std::vector<Plane>& values, float gap,
                 Reach reach, FunctionRef<float(float)> level_of, size_t known_layers) {
  const Fragments fragments = find_fragments(frame, frame.bounds(), {}, true);
  return Peeler(std::move(color), frame.depth(), values,
                fragments.are_deep       ? 4
                : knows_fragments(frame) ? known_layers
                                         : 2,
                gap, reach, level_of)
      .run(fragments);
}

}  // namespace ssfx

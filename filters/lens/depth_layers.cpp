#include "filters/lens/depth_layers.h"

#include "lib/base/parallel.h"
#include "lib/fragments/silhouettes.h"

namespace ssfx {
namespace {

/// The pixels that a surface's level, and the rest of its values, are taken from.
struct Donor {
  ptrdiff_t level = 0, rest = 0;
};

/// A pixel of the farther surface that touches the nearer one.
struct Seed {
  Pixel color;
  Donor donor;
  int x = 0;
};

class Peeler {
 public:
  Peeler(ColorPlanes color, const std::vector<Plane>& values, float gap, Reach reach)
      : values_(values),
        bounds_(color[0].bounds()),
        gap_(gap),
        reach_(reach),
        weight_(bounds_.width, bounds_.height),
        seeds_(bounds_.height) {
    const auto [x, y, width, height] = bounds_;
    layers_ = {{std::move(color)}, {make_planes<4>(width, height)}, Plane(width, height, 1)};
    for (const Plane& plane : values) {
      layers_.front.values.push_back(plane.clone());
      layers_.back.values.push_back(layers_.back.values.empty() ? Plane(width, height, -kInfinity)
                                                                : Plane(width, height));
    }
  }

  DepthLayers run(const Silhouettes& silhouettes) && {
    for_each_mixed(silhouettes, [&](const MixedPixel& pixel) { split(pixel); });
    for_each_row(bounds_.height, [&](int y) {
      for (const Seed& seed : seeds_[y]) {
        for (const int step : {-1, 1}) spread(seed, y, step, 0);
      }
    });
    constexpr int kColumns = 64;
    parallel_for(ceil_div(bounds_.width, kColumns), [&](int strip) {
      for (int y = 0; y < bounds_.height; ++y) {
        for (const Seed& seed : seeds_[y]) {
          if (seed.x / kColumns != strip) continue;
          for (const int step : {-1, 1}) spread(seed, y, 0, step);
        }
      }
    });
    return std::move(layers_);
  }

 private:
  ptrdiff_t offset_of(int x, int y) const {
    return static_cast<ptrdiff_t>(y) * weight_.stride() + x;
  }
  float level(ptrdiff_t at) const { return values_[0].row(0)[at]; }

  /// Depth is one sample a pixel, but the other passes may be anti-aliased as the colour is.
  static Donor donor_of(const MixedPixel& pixel, Side side, ptrdiff_t at) {
    return {at + pixel.offset(side), at + pixel.inner(side)};
  }

  void take_values(DepthLayer& layer, ptrdiff_t at, Donor donor) const {
    for (size_t i = 0; i < values_.size(); ++i) {
      layer.values[i].row(0)[at] = values_[i].row(0)[i == 0 ? donor.level : donor.rest];
    }
  }

  void split(const MixedPixel& pixel) {
    const int x = pixel.x;
    const int y = pixel.y;
    const ptrdiff_t at = offset_of(x, y);
    const Donor near = donor_of(pixel, Side::kNear, at);
    const Donor far = donor_of(pixel, Side::kFar, at);
    if (level(near.level) - level(far.level) < gap_ || reach_(near.rest, far.rest) < 0) return;
    if (far.level == at) seeds_[y].push_back({pixel.surround(), far, x});
    const float share = pixel.share();
    take_values(layers_.front, at, share > 0 ? near : far);
    if (share == 0 || share == 1) return;
    take_values(layers_.back, at, far);
    set_pixel(layers_.front.color, x, y, pixel.color(Side::kNear));
    // A sliver says little of the surface behind, and a blur will show much of that.
    const Pixel sliver = pixel.color(Side::kFar);
    set_pixel(layers_.back.color, x, y,
              sliver + (pixel.surround() - sliver) * square(square(share)));
    layers_.share.at(x, y) = share;
  }

  /// Carries a seed in under the nearer surface. A pixel takes the mean of the seeds that reach it,
  /// by their inverse squared distance, and the values of the one that counts most.
  void spread(const Seed& seed, int row, int dx, int dy) {
    float farthest = 0;
    for (int distance = 1;; ++distance) {
      const int x = seed.x + distance * dx;
      const int y = row + distance * dy;
      if (!bounds_.contains(x, y)) return;
      const ptrdiff_t at = offset_of(x, y);
      // Along an axis, a slanted edge is up to the root of 2 times as far.
      if (level(at) - level(seed.donor.level) < gap_ ||
          static_cast<float>(distance - 2) >
              1.42F * (farthest = std::max(farthest, reach_(at, seed.donor.rest))))
        return;
      if (layers_.share.at(x, y) < 1) continue;
      const bool first = layers_.back.level().at(x, y) == -kInfinity;
      const float before = first ? 0 : weight_.at(x, y);
      const float weight = 1 / square(static_cast<float>(distance));
      const Pixel mean = first ? seed.color : pixel_at(layers_.back.color, x, y);
      set_pixel(layers_.back.color, x, y,
                mean + (seed.color - mean) * (weight / (before + weight)));
      weight_.at(x, y) = before + weight;
      if (weight > before) take_values(layers_.back, at, seed.donor);
    }
  }

  const std::vector<Plane>& values_;
  Box bounds_;
  float gap_;
  Reach reach_;
  DepthLayers layers_;
  Plane weight_;
  std::vector<std::vector<Seed>> seeds_;
};

}  // namespace

DepthLayers peel(Frame& frame, ColorPlanes color, const std::vector<Plane>& values, float gap,
                 Reach reach) {
  const Silhouettes silhouettes =
      find_silhouettes(color, frame.depth(), frame.bounds(), frame.channels().overrides.raw_edges);
  return Peeler(std::move(color), values, gap, reach).run(silhouettes);
}

}  // namespace ssfx

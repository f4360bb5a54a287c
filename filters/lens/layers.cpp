#include "filters/lens/layers.h"

#include "lib/base/parallel.h"
#include "lib/chain/silhouettes.h"

namespace ssfx {
namespace {

Pixel color_of(const MixedRun::Surface& surface, int lane) {
  return {surface.color[0][lane], surface.color[1][lane], surface.color[2][lane],
          surface.color[3][lane]};
}

/// A pixel of the farther surface that touches the nearer one.
struct Seed {
  Pixel color;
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
        for (const Seed& seed : std::ranges::equal_range(
                 seeds_[y], strip, {}, [](const Seed& each) { return each.x / kColumns; })) {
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

  void take_values(DepthLayer& layer, ptrdiff_t at, ptrdiff_t from) const {
    for (size_t i = 0; i < values_.size(); ++i)
      layer.values[i].row(0)[at] = values_[i].row(0)[from];
  }

  void split(const MixedPixel& pixel) {
    const auto& [run, lane, x, y] = pixel;
    const ptrdiff_t at = offset_of(x, y);
    const ptrdiff_t near = at + run.near.offset[lane];
    const ptrdiff_t far = at + run.far.offset[lane];
    if (level(near) - level(far) < gap_) return;
    if (far == at) seeds_[y].push_back({color_of(run.far, lane), x});
    const float share = run.share[lane];
    if (share == 0) return;
    take_values(layers_.front, at, near);
    if (share == 1) return;
    take_values(layers_.back, at, far);
    set_pixel(layers_.front.color, x, y, color_of(run.near, lane));
    set_pixel(layers_.back.color, x, y, color_of(run.far, lane));
    layers_.share.at(x, y) = share;
  }

  /// Carries a seed in under the nearer surface. A pixel takes the mean of the seeds that reach it,
  /// by their inverse squared distance, and the values of the one that counts most.
  void spread(const Seed& seed, int row, int dx, int dy) {
    const ptrdiff_t from = offset_of(seed.x, row);
    for (int distance = 1;; ++distance) {
      const int x = seed.x + distance * dx;
      const int y = row + distance * dy;
      if (!bounds_.contains(x, y)) return;
      const ptrdiff_t at = offset_of(x, y);
      // Along an axis, a slanted edge is up to the root of 2 times as far.
      if (level(at) - level(from) < gap_ ||
          static_cast<float>(distance - 2) > 1.42F * reach_(at, from))
        return;
      if (layers_.share.at(x, y) < 1) continue;
      const bool first = layers_.back.level().at(x, y) == -kInfinity;
      const float before = first ? 0 : weight_.at(x, y);
      const float weight = 1 / square(static_cast<float>(distance));
      const Pixel mean = first ? seed.color : pixel_at(layers_.back.color, x, y);
      set_pixel(layers_.back.color, x, y,
                mean + (seed.color - mean) * (weight / (before + weight)));
      weight_.at(x, y) = before + weight;
      if (weight > before) take_values(layers_.back, at, from);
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
      find_silhouettes(color, frame.depth(), frame.channels().told.raw_edges);
  return Peeler(std::move(color), values, gap, reach).run(silhouettes);
}

}  // namespace ssfx

#include "filters/blur/streaks.h"

#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

namespace {

Plane flipped(const Plane& source) {
  Plane result(source.height(), source.width());
  for_each_tile(result.bounds(), 256, 16, [&](Box tile) {
    for (int x = tile.x; x < tile.right(); ++x) {
      for (int y = tile.y; y < tile.bottom(); ++y) result.at(x, y) = source.at(y, x);
    }
  });
  return result;
}

/// A ray that is steeper than the diagonal. Each line along it keeps one fading sum, so the cost
/// does not grow with its length, and nothing widens it.
void add_streak(const Plane& source, Vec2 ray, float share, Plane& result) {
  const auto [left, top, width, height] = source.bounds();
  const float slope = ray.x / ray.y;
  const float kept = std::exp(-1 / std::abs(ray.y));
  Plane sums(width + 2 * height + kMaxLanes, 1, 0);
  Plane padded(width + 2 * kMaxLanes, 1, 0);
  for (int i = 0; i < height; ++i) {
    const int y = ray.y > 0 ? i : height - 1 - i;
    const float shift = static_cast<float>(height) - slope * static_cast<float>(y);
    const float phase = shift - std::floor(shift);
    float* line = sums.row(0) + floor_int(shift);
    const float* row = std::copy_n(source.row(y), width, padded.row(0) + 1) - width;
    for (int x = 0; x <= width; x += kLanes) {
      const Floats sum = lerp(lerp(load(row + x), load(row + x - 1), phase), load(line + x), kept);
      store(select(first_lanes(width + 1 - x), select(abs(sum) > 1e-12F, sum, 0), load(line + x)),
            line + x);
    }
    for (int x = 0; x < width; x += kLanes)
      store(load(result, x, y) + share * lerp(load(line + x), load(line + x + 1), phase),
            result.row(y) + x);
  }
}

}  // namespace

Plane streaked(const Plane& source, std::span<const Vec2> rays) {
  const float share = 1 / static_cast<float>(rays.size());
  const auto is_steep = [](Vec2 ray) { return std::abs(ray.y) >= std::abs(ray.x); };
  Plane result;
  if (std::ranges::all_of(rays, is_steep)) {
    result = Plane(source.width(), source.height(), 0);
  } else {
    const Plane turned = flipped(source);
    result = Plane(turned.width(), turned.height(), 0);
    for (const Vec2 ray : rays) {
      if (!is_steep(ray)) add_streak(turned, {ray.y, ray.x}, share, result);
    }
    result = flipped(result);
  }
  for (const Vec2 ray : rays) {
    if (is_steep(ray)) add_streak(source, ray, share, result);
  }
  return result;
}

SSFX_SIMD_END

SSFX_EXPORT(Plane, streaked, (const Plane& source, std::span<const Vec2> rays), (source, rays))

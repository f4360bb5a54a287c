// A pixel's share of the near surface has two witnesses. The depth samples around it give a prior,
// which holds even for a bar thinner than a pixel. Where both surfaces have pure pixels nearby, the
// pixel's place between their colours gives a measurement (Smith and Blinn 1996, "Blue Screen
// Matting"). Each counts by its precision.
#include "lib/chain/silhouettes.h"

#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN
namespace {

/// A bend in 1/z of this much of its value is a step from one surface to another.
constexpr float kStep = 0.02F;
/// Lifts the background's 1/z above zero, so that it can carry a sign.
constexpr float kLeastNearness = 1e-20F;

/// 1/z, which is linear across a plane however far or grazing; negative on silhouettes.
Plane signed_nearness(const Plane& depth) {
  constexpr int kRows = 32;
  const int width = depth.width();
  Plane result(width, depth.height());
  for_each_strip(depth.height(), kRows, [&](int top, int bottom) {
    Plane ring(width, 3);
    const auto slot = [](int y) { return (y + 3) % 3; };
    for (int y = top - 2; y < bottom; ++y) {
      for (int x = 0; x < width; x += kLanes) {
        store(max(1 / load_near(depth, x, y + 1), kLeastNearness), ring.row(slot(y + 1)) + x);
      }
      ring.extend_row(slot(y + 1));
      if (y < top) continue;
      const float* above = ring.row(slot(y - 1));
      const float* row = ring.row(slot(y));
      const float* below = ring.row(slot(y + 1));
      for (int x = 0; x < width; x += kLanes) {
        const Floats here = load(row + x);
        const auto bend = [&](const float* a, const float* b) {
          return abs(load(a + x) + load(b + x) - 2 * here);
        };
        const Floats most = max(max(bend(row - 1, row + 1), bend(above, below)),
                                max(bend(above - 1, below + 1), bend(above + 1, below - 1)));
        store(select(most > kStep * here, -here, here), result.row(y) + x);
      }
      result.extend_row(y);
    }
  });
  return result;
}

/// The weighted mean and spread of one surface's colours.
struct Survey {
  Rgba sum{Vec3{}, 0};
  Floats weight = 0, color_squares = 0, alpha_squares = 0;

  SSFX_INLINE void add(const Rgba& c, Floats w) {
    sum = sum + c * w;
    weight += w;
    color_squares += dot(c.rgb, c.rgb) * w;
    alpha_squares += c.a * c.a * w;
  }
  SSFX_INLINE Rgba mean() const { return sum * (1 / max(weight, 1e-12F)); }
  /// Large where no pure pixel was found.
  SSFX_INLINE Floats doubt() const { return 0.01F + 0.0001F / max(weight, 1e-3F); }
  SSFX_INLINE Floats color_variance(const Rgba& m, Floats scale) const {
    return max(color_squares / max(weight, 1e-12F) - dot(m.rgb, m.rgb), 0) + doubt() * scale;
  }
  SSFX_INLINE Floats alpha_variance(const Rgba& m) const {
    return max(alpha_squares / max(weight, 1e-12F) - m.a * m.a, 0) + 1e-6F;
  }
};

/// The pixel of a surface that stands in for it: the closest, the mixed pixel itself first.
struct Donor {
  Floats offset = 0, cost = kInfinity;

  SSFX_INLINE void offer(Bools member, Floats other_offset, Floats other_cost) {
    const Bools better = member & (other_cost < cost);
    offset = select(better, other_offset, offset);
    cost = select(better, other_cost, cost);
  }
};

struct Donors {
  Donor closest{}, inner{};
};

/// The far surface's part of one channel. Neither part has the other sign from the whole.
SSFX_INLINE Floats far_part(Floats whole, Floats near, Floats far, Floats share, Floats blame) {
  const Floats unexplained = whole - lerp(far, near, share);
  return clamp(far * (1 - share) + unexplained * blame, min(whole, 0), max(whole, 0));
}

SSFX_INLINE void store_color(const Rgba& color, float (&to)[4][kMaxLanes], int lane) {
  store(color.rgb.x, to[0] + lane);
  store(color.rgb.y, to[1] + lane);
  store(color.rgb.z, to[2] + lane);
  store(color.a, to[3] + lane);
}

SSFX_INLINE void store_surface(const Rgba& color, const Donors& donors, Bools mixed, Bools pure,
                               int lane, MixedRun::Surface& surface) {
  store_color(color, surface.color, lane);
  const Floats closest = select(mixed, donors.closest.offset, 0);
  hn::StoreU(to_ints(closest), kIntTag, surface.offset + lane);
  hn::StoreU(to_ints(select(pure, closest, donors.inner.offset)), kIntTag, surface.inner + lane);
}

[[gnu::flatten]] void split(const ColorPlanes& color, const Plane& key, bool raw, int x, int y,
                            MixedRun& run) {
  const auto nearness = [&](int dx, int dy) { return abs(load_near(key, x + dx, y + dy)); };
  Floats nearest = 0;
  Floats farthest = kInfinity;
  for (int i = 0; i < 9; ++i) {
    nearest = max(nearest, nearness(i % 3 - 1, i / 3 - 1));
    farthest = min(farthest, nearness(i % 3 - 1, i / 3 - 1));
  }
  const Floats divide = 0.5F * (nearest + farthest);

  Survey near{};
  Survey far{};
  Donors near_donors{};
  Donors far_donors{};
  Floats prior = 0;
  const Floats column = counting_from(static_cast<float>(x));
  for (int dy = -2; dy <= 2; ++dy) {
    const int row = std::clamp(y + dy, 0, key.height() - 1);
    for (int dx = -2; dx <= 2; ++dx) {
      const Floats there = load(key, x + dx, row);
      const Bools is_near = abs(there) > divide;
      const auto squared = static_cast<float>(dx * dx + dy * dy);
      // Further out, a third surface may show.
      const Bools belongs = abs(abs(there) - divide) < 1.5F * (nearest - farthest);
      const Floats weight =
          select(belongs, select(there > 0, 1, 1e-3F), 0) * (1 / (1 + squared * squared / 8));
      const Rgba c = load_rgba(color, x + dx, row);
      near.add(c, select(is_near, weight, 0));
      far.add(c, select(is_near, 0, weight));
      const Floats offset =
          clamp(column + static_cast<float>(dx), 0, static_cast<float>(key.width() - 1)) - column +
          static_cast<float>((row - y) * key.stride());
      const Floats cost = select(belongs, select(there > 0, squared, squared + 100), kInfinity);
      near_donors.inner.offer(is_near, offset, cost);
      far_donors.inner.offer(!is_near, offset, cost);
      if (squared > 2) continue;
      near_donors.closest.offer(is_near, offset, squared);
      far_donors.closest.offer(!is_near, offset, squared);
      // What a pixel covers, given that a straight edge passes anywhere between two centres.
      constexpr float kCoverage[] = {0.14F, 0.72F, 0.14F};
      prior += select(is_near, kCoverage[dx + 1] * kCoverage[dy + 1], 0);
    }
  }

  const Rgba c = load_rgba(color, x, y);
  const Rgba near_mean = near.mean();
  const Rgba far_mean = far.mean();
  const Floats3 contrast = near_mean.rgb - far_mean.rgb;
  const Floats scale = dot(near_mean.rgb, near_mean.rgb) + dot(far_mean.rgb, far_mean.rgb) + 1e-12F;
  const Floats near_variance = near.color_variance(near_mean, scale);
  const Floats far_variance = far.color_variance(far_mean, scale);
  const Floats by_color = 1 / (sqr(prior) * near_variance + sqr(1 - prior) * far_variance);
  // Against a clear background, alpha is the share itself, unless the surface has no pure pixel.
  const Floats step = near_mean.a - far_mean.a;
  const Floats by_alpha = 1 / (near.alpha_variance(near_mean) + far.alpha_variance(far_mean));
  constexpr float kPriorPrecision = 40;
  Floats share = (kPriorPrecision * prior + dot(c.rgb - far_mean.rgb, contrast) * by_color +
                  (c.a - far_mean.a) * step * by_alpha) /
                 (kPriorPrecision + dot(contrast, contrast) * by_color + sqr(step) * by_alpha);
  const Bools own_is_near = nearness(0, 0) > divide;
  const Bools clear_behind = (farthest <= kLeastNearness) & (far_mean.a < 0.05F);
  share = select(own_is_near, clamp(share, 0.3F, 1), clamp(share, 0, 0.7F));
  share = select(clear_behind, sat(c.a / max(near_mean.a, c.a + 1e-6F)), share);
  if (raw) share = select(own_is_near, 1, 0);
  share = select(share < 0.01F, 0, select(share > 0.99F, 1, share));

  // Shading changes fastest at the rim of the near surface, so it takes more of the blame.
  const Floats far_noise = 0.3F * sqr(1 - share) * far_variance;
  const Floats blame = far_noise / (far_noise + sqr(share) * near_variance);
  const auto part = [&](Floats whole, Floats near_value, Floats far_value) {
    return select(clear_behind, 0, far_part(whole, near_value, far_value, share, blame));
  };
  const Rgba behind{{part(c.rgb.x, near_mean.rgb.x, far_mean.rgb.x),
                     part(c.rgb.y, near_mean.rgb.y, far_mean.rgb.y),
                     part(c.rgb.z, near_mean.rgb.z, far_mean.rgb.z)},
                    select(clear_behind, 0, clamp(far_mean.a * (1 - share), c.a - share, c.a))};
  const Rgba near_color = (c + behind * -1) * (1 / share);
  const Rgba far_color = behind * (1 / (1 - share));

  const Bools mixed = (load(key, x, y) < 0) & (nearest > farthest * (1 + kStep / 2)) &
                      first_lanes(key.width() - x) & is_finite(share + blame + scale);
  const Bools both = mixed & (share > 0) & (share < 1);
  const int lane = x - run.x;
  store(select(mixed, share, 1), run.share + lane);
  store_color(far_mean, run.surround, lane);
  store_surface(select(both, near_color, c), near_donors, mixed, !both, lane, run.near);
  store_surface(select(both, far_color, select(mixed & (share > 0), far_mean, c)), far_donors,
                mixed, !both, lane, run.far);
}

}  // namespace

Silhouettes find_silhouettes(const ColorPlanes& color, const Plane& depth, bool raw) {
  const Plane key = signed_nearness(depth);
  parallel_for(4, [&](int channel) { color[channel].extend_rows(); });
  Silhouettes rows(depth.height());
  for_each_row(depth.height(), [&](int y) {
    std::vector<int> starts;
    for (int x = 0; x < depth.width(); x += kMaxLanes) {
      Floats least = 0;
      for (int lane = 0; lane < kMaxLanes; lane += kLanes)
        least = min(least, load(key, x + lane, y));
      if (any(least < 0)) starts.push_back(x);
    }
    rows[y].resize(starts.size());
    for (size_t i = 0; i < starts.size(); ++i) {
      rows[y][i].x = starts[i];
      for (int lane = 0; lane < kMaxLanes; lane += kLanes) {
        split(color, key, raw, starts[i] + lane, y, rows[y][i]);
      }
    }
  });
  return rows;
}

SSFX_SIMD_END

SSFX_EXPORT(Silhouettes, find_silhouettes, (const ColorPlanes& color, const Plane& depth, bool raw),
            (color, depth, raw))

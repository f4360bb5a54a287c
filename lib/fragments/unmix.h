// A pixel's share of the near surface has two witnesses. The depth samples around it give a prior,
// which holds even for a bar thinner than a pixel. Where both surfaces have pure pixels nearby, the
// pixel's place between their colours gives a measurement (Smith and Blinn 1996, "Blue Screen
// Matting"). Each counts by its precision.
#if defined(SSFX_FRAGMENTS_UNMIX_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FRAGMENTS_UNMIX_H
#undef SSFX_FRAGMENTS_UNMIX_H
#else
#define SSFX_FRAGMENTS_UNMIX_H
#endif

#include "lib/fragments/silhouettes.h"
#include "lib/simd/records.h"

SSFX_SIMD_BEGIN
namespace unmixing {

/// A bend in 1/z of this much of its value is a step from one surface to another.
inline constexpr float kStep = 0.02F;
/// Lifts the background's 1/z above zero, so that it can carry a sign.
inline constexpr float kLeastNearness = 1e-20F;

/// How far a pixel's neighbours lie.
inline constexpr int kReach = 2;

/// The pixels that are asked about a pixel's surfaces, the closest first. Nine touch it.
struct Neighbour {
  int dx, dy;
  constexpr float squared() const { return static_cast<float>(dx * dx + dy * dy); }
};
inline constexpr Neighbour kNeighbours[] = {{0, 0},  {-1, 0},  {1, 0},  {0, -1}, {0, 1}, {-1, -1},
                                            {1, -1}, {-1, 1},  {1, 1},  {-2, 0}, {2, 0}, {0, -2},
                                            {0, 2},  {-2, -2}, {2, -2}, {-2, 2}, {2, 2}};
inline constexpr int kTouching = 9;
inline constexpr int kAsked = std::size(kNeighbours);

/// They are read three side by side, starting from these.
inline constexpr Neighbour kTriples[] = {{-2, -2}, {0, -2}, {-1, -1}, {-2, 0},
                                         {0, 0},   {-1, 1}, {-2, 2},  {0, 2}};

/// What a plane holds at each neighbour.
struct Around {
  static constexpr auto kPlaces = [] {
    std::array<int, kAsked> places{};
    for (int place = 0; place < 3 * std::ssize(kTriples); ++place) {
      const auto [dx, dy] = kTriples[place / 3];
      for (int i = 0; i < kAsked; ++i) {
        if (kNeighbours[i].dx == dx + place % 3 && kNeighbours[i].dy == dy) places[i] = place;
      }
    }
    return places;
  }();
  Floats values[3 * std::size(kTriples)];

  SSFX_INLINE Floats operator[](int neighbour) const { return values[kPlaces[neighbour]]; }
};

/// Any pixels, one a lane, and their neighbours. Rows clamp; columns reach into extended margins.
class Window {
 public:
  /// Planes are read from their row `first` on.
  SSFX_INLINE Window(const Plane& like, int first, Floats2 pixel)
      : rows_{row(like, first, pixel, -2), row(like, first, pixel, -1), row(like, first, pixel, 0),
              row(like, first, pixel, 1), row(like, first, pixel, 2)} {
    for (int i = 0; i < 5; ++i) {
      const auto step = static_cast<float>(i - kReach);
      across_[i] = clamp(step, -pixel.x, static_cast<float>(like.width() - 1) - pixel.x);
      down_[i] = clamp(step, -pixel.y, static_cast<float>(like.height() - 1) - pixel.y) *
                 static_cast<float>(like.stride());
    }
  }

  [[gnu::noinline]] void read(const float* first_row, Around& around) const {
    Floats* next = around.values;
#pragma GCC unroll 1  // Unrolled, the rows' indices are kept for reuse, and spilled.
    for (const auto [dx, dy] : kTriples) {
      const Floats3 three = rows_[dy + kReach].three(first_row + dx);
      *next++ = three.x;
      *next++ = three.y;
      *next++ = three.z;
    }
  }
  /// From each pixel to its neighbour, in floats of a plane.
  SSFX_INLINE Floats offset(int i) const {
    return across_[kNeighbours[i].dx + kReach] + down_[kNeighbours[i].dy + kReach];
  }

 private:
  SSFX_INLINE static Records row(const Plane& like, int first, Floats2 pixel, int dy) {
    const Ints y = clamp(to_index(pixel.y) + ints(dy), 0, like.height() - 1);
    return Records((y - ints(first)) * ints(like.stride()) + to_index(pixel.x));
  }

  Records rows_[5];
  Floats across_[5], down_[5];
};

/// The colour around the pixels, and 1/z, which is negative on silhouettes.
struct Neighbourhood {
  std::array<Around, 4> color;
  Around keys;
};

/// What the neighbours that belong to one surface say of it.
struct SurfaceEstimate {
  Rgba mean;
  Floats weight, color_spread, alpha_variance;
  /// Offsets to the closest of them, and to the closest that is not on a silhouette itself.
  Floats closest, inner;

  /// `key` is that of each neighbour that belongs, and 0 for the rest.
  template <class Key>
  SSFX_INLINE static SurfaceEstimate of(const std::array<Around, 4>& color, const Window& window,
                                        Bools opaque, const Key& key) {
    Floats weights[kAsked];
    Floats total = 1e-12F;
    Floats closest = 0;
    Floats inner = kInfinity;
#pragma GCC unroll 17
    for (int i = kAsked - 1; i >= 0; --i) {
      const Floats there = key(i);
      const float weight = 1 / (1 + square(kNeighbours[i].squared()) / 8);
      total += weights[i] = select(there > 0, weight, select(there < 0, 1e-3F * weight, 0));
      inner = select(there > 0, window.offset(i), inner);
      if (i < kTouching) closest = select(there == 0, closest, window.offset(i));
    }
    const auto moments = [&](const Around& values, Floats& squares) {
      Floats sum = 0;
#pragma GCC unroll 17
      for (int i = 0; i < kAsked; ++i) {
        const Floats value = values[i];
        sum += value * weights[i];
        squares += value * weights[i] * value;
      }
      return sum;
    };
    const Floats share = 1 / total;
    Floats3 squares = Vec3{};
    Floats alpha_squares = 0;
    const Floats3 rgb = Floats3{moments(color[0], squares.x), moments(color[1], squares.y),
                                moments(color[2], squares.z)} *
                        share;
    const Floats alpha =
        all(opaque) ? 1 : select(opaque, 1, moments(color[3], alpha_squares) * share);
    return {{rgb, alpha},
            total,
            max(dot(squares, splat(share)) - dot(rgb, rgb), 0),
            select(opaque, 0, max(alpha_squares * share - sqr(alpha), 0)) + 1e-6F,
            closest,
            select(inner < kInfinity, inner, closest)};
  }

  /// `drift` is how far a colour may stray toward the edge. Large where no pure pixel was found.
  SSFX_INLINE Floats color_variance(Floats scale, Floats drift) const {
    return color_spread + drift + 0.0001F * scale / max(weight, 1e-3F);
  }
};

/// The far surface's part of one channel. Neither part has the other sign from the whole.
SSFX_INLINE Floats far_part(Floats whole, Floats near, Floats far, Floats share, Floats blame) {
  const Floats unexplained = whole - lerp(far, near, share);
  return clamp(far * (1 - share) + unexplained * blame, min(whole, 0), max(whole, 0));
}

SSFX_INLINE void store_color(const Rgba& color, float* to, ptrdiff_t stride) {
  store(color.rgb.x, to);
  store(color.rgb.y, to + stride);
  store(color.rgb.z, to + 2 * stride);
  store(color.a, to + 3 * stride);
}

SSFX_INLINE void store_surface(const Rgba& color, const SurfaceEstimate& estimate, Bools pure,
                               const MixedRun& run, int side) {
  store_color(color, run.color(side, 0), run.stride);
  store(estimate.closest, run.offset(side));
  store(select(pure, estimate.closest, estimate.inner), run.inner(side));
}

/// Fills in the lanes of `run`, and tells in `run.lanes` which of them are mixed after all.
[[gnu::flatten]] inline void unmix(const Neighbourhood& around, const Window& window, bool raw,
                                   MixedRun& run) {
  const std::array<Around, 4>& color = around.color;
  const auto nearness = [&](int i) { return abs(around.keys[i]); };
  Floats nearest = 0;
  Floats farthest = kInfinity;
  Floats least_alpha = 1;
#pragma GCC unroll 9
  for (int i = 0; i < kTouching; ++i) {
    nearest = max(nearest, nearness(i));
    farthest = min(farthest, nearness(i));
    least_alpha = min(least_alpha, color[3][i]);
  }
  const Floats divide = 0.5F * (nearest + farthest);
  Floats prior = 0;
#pragma GCC unroll 9
  for (int i = 0; i < kTouching; ++i) {
    // What a pixel covers, given that a straight edge passes anywhere between two centres.
    constexpr float kCoverage[] = {0.14F, 0.72F, 0.14F};
    prior += select(nearness(i) > divide,
                    kCoverage[kNeighbours[i].dx + 1] * kCoverage[kNeighbours[i].dy + 1], 0);
  }

  // Further out, a third surface may show.
  const Floats span = 1.5F * (nearest - farthest);
  const auto estimate = [&](Floats low, Floats high) {
    return SurfaceEstimate::of(color, window, least_alpha == 1, [&](int i) {
      return select((nearness(i) > low) & (nearness(i) <= high), around.keys[i], 0);
    });
  };
  const SurfaceEstimate near = estimate(divide, divide + span);
  const SurfaceEstimate far = estimate(divide - span, divide);

  const Rgba c{{color[0][0], color[1][0], color[2][0]}, color[3][0]};
  const Rgba& near_mean = near.mean;
  const Rgba& far_mean = far.mean;
  const Floats3 contrast = near_mean.rgb - far_mean.rgb;
  const Floats scale = dot(near_mean.rgb, near_mean.rgb) + dot(far_mean.rgb, far_mean.rgb) + 1e-12F;
  // Flat colours stay flat up to the edge.
  const Floats drift = min(0.01F * scale, 20 * (near.color_spread + far.color_spread));
  const Floats near_variance = near.color_variance(scale, drift);
  const Floats far_variance = far.color_variance(scale, drift);
  // A rim that is lit unlike the rest of its surface reads as a share that the depth rules out.
  const Floats surprise =
      dot(c.rgb - far_mean.rgb, contrast) / (dot(contrast, contrast) + 1e-20F) - prior;
  const Floats by_color = 1 / (sqr(prior) * near_variance + sqr(1 - prior) * far_variance +
                               dot(contrast, contrast) * sqr(max(abs(surprise) - 0.3F, 0)));
  // Against a clear background, alpha is the share itself, unless the surface has no pure pixel.
  const Floats step = near_mean.a - far_mean.a;
  const Floats by_alpha = 1 / (near.alpha_variance + far.alpha_variance);
  constexpr float kPriorPrecision = 40;
  Floats share = (kPriorPrecision * prior + dot(c.rgb - far_mean.rgb, contrast) * by_color +
                  (c.a - far_mean.a) * step * by_alpha) /
                 (kPriorPrecision + dot(contrast, contrast) * by_color + sqr(step) * by_alpha);
  const Bools own_is_near = nearness(0) > divide;
  const Bools clear_behind = (farthest <= kLeastNearness) & (far_mean.a < 0.05F);
  share = select(own_is_near, clamp(share, 0.3F, 1), clamp(share, 0, 0.7F));
  share = select(clear_behind, sat(c.a / max(near_mean.a, c.a + 1e-6F)), share);
  if (raw) share = select(own_is_near, 1, 0);
  share = select(share < 0.01F, 0, select(share > 0.99F, 1, share));

  // Shading changes fastest at the rim of the near surface, so it takes more of the blame.
  const Floats far_noise = 0.05F * sqr(1 - share) * far_variance;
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

  const Bools both = (share > 0) & (share < 1);
  run.lanes = lane_bits((nearest > farthest * (1 + kStep / 2)) & is_finite(share + blame + scale));
  store(share, run.share(0));
  store(1 - share, run.share(1));
  store_color(far_mean, run.surround(0), run.stride);
  store_surface(select(both, near_color, c), near, !both, run, 0);
  store_surface(select(both, far_color, select(share > 0, far_mean, c)), far, !both, run, 1);
}

}  // namespace unmixing
SSFX_SIMD_END

#endif

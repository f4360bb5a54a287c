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

/// How far a pixel's neighbours lie.
constexpr int kReach = 2;

/// Fills `keys`, for the rows from `top` - kReach on, with 1/z: which is linear across a plane
/// however far or grazing. It is negative on silhouettes. Adds a run for each vector of the strip
/// that has one.
void find_edges(const Plane& depth, int top, int bottom, Plane& keys, Silhouettes& found) {
  const int width = depth.width();
  const int first = std::max(top - kReach, 0);
  Plane ring(width, 3);
  const auto slot = [](int y) { return (y + 3) % 3; };
  for (int y = first - 2; y < std::min(bottom + kReach, depth.height()); ++y) {
    const float* source = depth.clamped_row(y + 1);
    float* below = ring.row(slot(y + 1));
    for (int x = 0; x < width; x += kLanes)
      store(max(1 / load(source + x), kLeastNearness), below + x);
    ring.extend_row(slot(y + 1));
    if (y < first) continue;
    const float* above = ring.row(slot(y - 1));
    const float* row = ring.row(slot(y));
    float* key = keys.row(y - top + kReach);
    const bool in_strip = y >= top && y < bottom;
    if (in_strip) found.rows[y].reserve(found.rows[std::max(y - 1, top)].size() + 8);
    for (int x = 0; x < width; x += kLanes) {
      const Floats here = load(row + x);
      const auto bend = [&](const float* a, const float* b) {
        return abs(load(a + x) + load(b + x) - 2 * here);
      };
      const Bools steps =
          max(max(bend(row - 1, row + 1), bend(above, below)),
              max(bend(above - 1, below + 1), bend(above + 1, below - 1))) > kStep * here;
      store(select(steps, -here, here), key + x);
      if (any(steps) && in_strip) found.rows[y].push_back({x, 0, kLanes});
    }
    keys.extend_row(y - top + kReach);
  }
}

/// The pixels that are asked about a pixel's surfaces, the closest first. Nine touch it.
struct Neighbour {
  int dx, dy;
  constexpr float squared() const { return static_cast<float>(dx * dx + dy * dy); }
};
constexpr Neighbour kNeighbours[] = {{0, 0},  {-1, 0},  {1, 0},  {0, -1}, {0, 1}, {-1, -1},
                                     {1, -1}, {-1, 1},  {1, 1},  {-2, 0}, {2, 0}, {0, -2},
                                     {0, 2},  {-2, -2}, {2, -2}, {-2, 2}, {2, 2}};
constexpr int kTouching = 9;
constexpr int kAsked = std::size(kNeighbours);

/// A vector of pixels and their neighbours. Borders clamp.
class Window {
 public:
  Window(const Plane& like, int x, int y) : x_(x), width_(like.width()) {
    for (int dy = -2; dy <= 2; ++dy) rows_[dy + 2] = like.clamped_row(y + dy) - like.row(y);
  }

  /// `row` is the pixels' own, in a plane as wide as the frame.
  SSFX_INLINE Floats read(const float* row, int i) const {
    return load(row + x_ + rows_[kNeighbours[i].dy + 2] + kNeighbours[i].dx);
  }
  /// From each pixel to its neighbour, in floats of a plane.
  SSFX_INLINE Floats offset(int i) const {
    const Floats column = counting_from(static_cast<float>(x_));
    const auto dx = static_cast<float>(kNeighbours[i].dx);
    const Floats across =
        dx < 0 ? max(-column, dx) : min(static_cast<float>(width_ - 1) - column, dx);
    return across + static_cast<float>(rows_[kNeighbours[i].dy + 2]);
  }

 private:
  ptrdiff_t rows_[5] = {};
  int x_, width_;
};

using Rows = std::array<const float*, 4>;

/// What the neighbours that belong to one surface say of it.
struct Survey {
  Rgba mean;
  Floats weight, color_spread, alpha_variance;
  /// Offsets to the closest of them, and to the closest that is not on a silhouette itself.
  Floats closest, inner;

  /// `key` is that of each neighbour that belongs, and 0 for the rest.
  template <class Key>
  SSFX_INLINE static Survey of(const Rows& color, const Window& window, bool opaque,
                               const Key& key) {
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
    const auto moments = [&](const float* row, Floats& squares) {
      Floats sum = 0;
#pragma GCC unroll 17
      for (int i = 0; i < kAsked; ++i) {
        const Floats value = window.read(row, i);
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
    const Floats alpha = opaque ? 1 : moments(color[3], alpha_squares) * share;
    return {{rgb, alpha},
            total,
            max(dot(squares, splat(share)) - dot(rgb, rgb), 0),
            max(alpha_squares * share - sqr(alpha), 0) + 1e-6F,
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

SSFX_INLINE void store_color(const Rgba& color, float* to) {
  store(color.rgb.x, to);
  store(color.rgb.y, to + kLanes);
  store(color.rgb.z, to + 2 * kLanes);
  store(color.a, to + 3 * kLanes);
}

SSFX_INLINE void store_surface(const Rgba& color, const Survey& survey, Bools mixed, Bools pure,
                               const MixedRun& run, Side side) {
  store_color(color, run.color(side, 0));
  const Floats closest = select(mixed, survey.closest, 0);
  store(closest, run.offset(side));
  store(select(pure, closest, survey.inner), run.inner(side));
}

[[gnu::flatten]] void split(const ColorPlanes& planes, const float* key, bool raw, int y,
                            MixedRun& run) {
  const int x = run.x;
  // Silhouettes mostly go on downward, and memory is slower than all the arithmetic here.
  for (const Plane& plane : planes) {
    for (const int dx : {-kReach, kLanes + kReach})
      __builtin_prefetch(plane.clamped_row(y + kReach + 1) + x + dx);
  }
  const Rows color{planes[0].row(y), planes[1].row(y), planes[2].row(y), planes[3].row(y)};
  const Window window(planes[0], x, y);
  const auto nearness = [&](int i) { return abs(window.read(key, i)); };
  Floats nearest = 0;
  Floats farthest = kInfinity;
  Floats least_alpha = 1;
#pragma GCC unroll 9
  for (int i = 0; i < kTouching; ++i) {
    nearest = max(nearest, nearness(i));
    farthest = min(farthest, nearness(i));
    least_alpha = min(least_alpha, window.read(color[3], i));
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
  const auto survey = [&](Floats low, Floats high) {
    return Survey::of(color, window, all(least_alpha == 1), [&](int i) {
      return select((nearness(i) > low) & (nearness(i) <= high), window.read(key, i), 0);
    });
  };
  const Survey near = survey(divide, divide + span);
  const Survey far = survey(divide - span, divide);

  const Rgba c = load_rgba(planes, x, y);
  const Rgba& near_mean = near.mean;
  const Rgba& far_mean = far.mean;
  const Floats3 contrast = near_mean.rgb - far_mean.rgb;
  const Floats scale = dot(near_mean.rgb, near_mean.rgb) + dot(far_mean.rgb, far_mean.rgb) + 1e-12F;
  // Flat colours stay flat up to the edge.
  const Floats drift = min(0.01F * scale, 20 * (near.color_spread + far.color_spread));
  const Floats near_variance = near.color_variance(scale, drift);
  const Floats far_variance = far.color_variance(scale, drift);
  const Floats by_color = 1 / (sqr(prior) * near_variance + sqr(1 - prior) * far_variance);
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

  const Bools mixed = (window.read(key, 0) < 0) & (nearest > farthest * (1 + kStep / 2)) &
                      first_lanes(planes[0].width() - x) & is_finite(share + blame + scale);
  const Bools both = mixed & (share > 0) & (share < 1);
  run.lanes = lane_bits(mixed);
  store(select(mixed, share, 1), run.share());
  store_color(far_mean, run.surround(0));
  store_surface(select(both, near_color, c), near, mixed, !both, run, Side::kNear);
  store_surface(select(both, far_color, select(mixed & (share > 0), far_mean, c)), far, mixed,
                !both, run, Side::kFar);
}

}  // namespace

Silhouettes find_silhouettes(const ColorPlanes& color, const Plane& depth, bool raw) {
  constexpr int kRows = 36;
  constexpr int kRunFloats = MixedRun::kFields * kLanes;
  parallel_for(4, [&](int channel) { color[channel].extend_rows(); });
  Silhouettes found;
  found.rows.resize(depth.height());
  found.memory.resize(ceil_div(depth.height(), kRows));
  for_each_strip(depth.height(), kRows, [&](int top, int bottom) {
    Plane keys(depth.width(), kRows + 2 * kReach);
    find_edges(depth, top, bottom, keys, found);
    size_t count = 0;
    for (int y = top; y < bottom; ++y) count += found.rows[y].size();
    auto* next =
        (found.memory[top / kRows] = Buffer(sizeof(float) * kRunFloats * count)).as<float>();
    for (int y = top; y < bottom; ++y) {
      for (MixedRun& run : found.rows[y]) {
        run.fields = std::exchange(next, next + kRunFloats);
        split(color, keys.row(y - top + kReach), raw, y, run);
      }
    }
  });
  return found;
}

SSFX_SIMD_END

SSFX_EXPORT(Silhouettes, find_silhouettes, (const ColorPlanes& color, const Plane& depth, bool raw),
            (color, depth, raw))

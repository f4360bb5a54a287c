// Each pattern of taps is a sum of terms that are separable, so it runs as passes along rows.
#include "filters/kernels/dual_blur.h"

#include "lib/base/parallel.h"
#include "lib/simd/taps.h"

SSFX_SIMD_BEGIN
namespace {

/// Four taps at (±spread.x, ±spread.y), which share `weight`.
struct Term {
  Vec2 spread;
  float weight;
};

/// Appends bilinear taps at `center` ± `spread`, where texel i is at i.
void add_pair(std::vector<Tap>& taps, float center, float spread, float weight, ptrdiff_t base) {
  for (const float place : {center - spread, center + spread}) {
    const float phase = place - std::floor(place);
    for (const auto& [side, share] : {std::pair{0, 1 - phase}, std::pair{1, phase}}) {
      const ptrdiff_t offset = base + floor_int(place) + side;
      auto tap = std::ranges::find(taps, offset, &Tap::offset);
      if (share == 0) continue;
      if (tap == taps.end()) tap = taps.insert(tap, {offset, 0});
      tap->weight += 0.5F * weight * share;
    }
  }
}

/// Filters a source's rows at its own width, for one strip of the result.
class RowFilter {
 public:
  RowFilter(const Plane& source, std::span<const Term> terms, float widest)
      : source_(source),
        terms_(terms),
        reach_(round_up(ceil_int(widest) + 2, kMaxLanes)),
        columns_(source.width() + 2 * reach_, static_cast<int>(terms.size())) {}

  /// The taps along a row, for results that lie `phase` from each texel.
  std::vector<Tap> across(float phase) const {
    std::vector<Tap> taps;
    for (int i = 0; i < columns_.height(); ++i) {
      add_pair(taps, phase, terms_[i].spread.x, terms_[i].weight,
               columns_.row(i) - columns_.row(0));
    }
    return taps;
  }

  /// Filters down the columns, about `phase` from row `y`.
  void move_to(int y, float phase) {
    for (int i = 0; i < columns_.height(); ++i) {
      taps_.clear();
      add_pair(taps_, phase, terms_[i].spread.y, 1, y);
      for (Tap& tap : taps_) tap = row_tap(source_, static_cast<int>(tap.offset), tap.weight);
      apply_taps(source_.row(0), taps_, columns_.row(i) + reach_, source_.width());
      extend(columns_.row(i) + reach_, source_.width(), reach_);
    }
  }

  void apply(std::span<const Tap> taps, float* out) const {
    apply_taps(columns_.row(0) + reach_, taps, out, source_.width());
  }

 private:
  const Plane& source_;
  std::span<const Term> terms_;
  int reach_;
  Plane columns_;
  std::vector<Tap> taps_;
};

constexpr int kRowsPerTask = 32;

Plane halved(const Plane& source, Vec2 offset) {
  const Term terms[] = {{{}, 0.5F}, {offset, 0.5F}};
  Plane result(ceil_div(source.width(), 2), ceil_div(source.height(), 2));
  for_each_strip(result.height(), kRowsPerTask, [&](int top, int bottom) {
    RowFilter filter(source, terms, offset.x);
    const std::vector<Tap> across = filter.across(0.5F);
    Plane row(source.width(), 1);
    for (int y = top; y < bottom; ++y) {
      filter.move_to(2 * y, 0.5F);
      filter.apply(across, row.row(0));
      const float* __restrict all = row.row(0);
      float* __restrict out = result.row(y);
      for (ptrdiff_t x = 0; x < result.width(); ++x) out[x] = all[2 * x];
    }
  });
  return result;
}

Plane doubled(const Plane& source, Box size, Vec2 offset) {
  const Term terms[] = {
      {{offset.x, 0}, 1.0F / 6}, {{0, offset.y}, 1.0F / 6}, {offset * 0.5F, 2.0F / 3}};
  Plane result(size.width, size.height);
  for_each_strip(size.height, kRowsPerTask, [&](int top, int bottom) {
    RowFilter filter(source, terms, offset.x);
    const std::vector<Tap> across[] = {filter.across(-0.25F), filter.across(0.25F)};
    Plane phases(source.width(), 2);
    for (int y = top; y < bottom; ++y) {
      filter.move_to(y / 2, y % 2 == 0 ? -0.25F : 0.25F);
      for (const int phase : {0, 1}) filter.apply(across[phase], phases.row(phase));
      const float* __restrict even = phases.row(0);
      const float* __restrict odd = phases.row(1);
      float* __restrict out = result.row(y);
      for (ptrdiff_t x = 0; x < source.width(); ++x) {
        out[2 * x] = even[x];
        out[2 * x + 1] = odd[x];
      }
    }
  });
  return result;
}

}  // namespace

Plane dual_blur(const Plane& source, int levels, Vec2 offset) {
  if (source.is_uniform()) return source.clone();
  std::vector<Box> sizes;
  Plane level = source;
  for (int i = 0; i < levels; ++i) {
    sizes.push_back(level.bounds());
    level = halved(level, offset);
  }
  for (; !sizes.empty(); sizes.pop_back()) level = doubled(level, sizes.back(), offset);
  return level;
}

SSFX_SIMD_END

SSFX_EXPORT(Plane, dual_blur, (const Plane& source, int levels, Vec2 offset),
            (source, levels, offset))

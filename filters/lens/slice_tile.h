// Filters one slice of a lens blur (lens_blur.cpp), and lays it over those behind it.
#if defined(SSFX_FILTERS_LENS_SLICE_TILE_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_LENS_SLICE_TILE_H
#undef SSFX_FILTERS_LENS_SLICE_TILE_H
#else
#define SSFX_FILTERS_LENS_SLICE_TILE_H
#endif

#include <map>
#include <optional>
#include <utility>

#include "filters/lens/aperture.h"
#include "filters/lens/depth_layers.h"
#include "filters/lens/disc_filter.h"
#include "lib/camera/camera.h"
#include "lib/simd/loops.h"
#include "lib/simd/taps.h"

SSFX_SIMD_BEGIN

/// What is filtered of a slice. Alpha is last, and left out of an opaque frame.
enum Field : uint8_t { kRed, kGreen, kBlue, kCover, kHidden, kAlpha, kFields };

/// One slice's turn on one tile.
class SliceTile {
 public:
  struct Slice {
    const DepthLayers& layers;
    float index;
    /// The side of the cells that it is filtered in, in pixels.
    int cell;
    ApertureKernel kernel;
    int fields;
    const Aperture& aperture;
    const Screen& screen;
    /// In cells.
    float radius;
  };

  SliceTile(const Slice& slice, Box area)
      : slice_(slice),
        area_(area),
        // Interpolating between cells takes one more on each side.
        cells_(Box::between(area.x / slice.cell, area.y / slice.cell,
                            ceil_div(area.right(), slice.cell), ceil_div(area.bottom(), slice.cell))
                   .grown(slice.cell > 1 ? 1 : 0, slice.cell > 1 ? 1 : 0)),
        source_(cells_.grown(slice.kernel.reach_x, slice.kernel.reach_y)),
        samples_(source_.width + kMaxLanes, source_.height * slice.fields),
        spans_(source_.height) {
    if (slice.cell > 1) wide_ = Plane(source_.width * slice.cell, kFields, 0);
    if (slice.aperture.is_round() && slice.kernel.on_sums) {
      disc_.emplace(slice.kernel, samples_);
    } else {
      taps_ = taps_of(slice.kernel);
    }
    // A cat's eye must change little within a block, or highlights gain and lose energy.
    const float change = slice.aperture.cat_eye * std::abs(slice.radius) *
                         static_cast<float>(slice.cell) * slice.screen.to_half_diagonals().x;
    while (block_ > 2 && change * static_cast<float>(block_) > 0.4F) block_ /= 2;
  }

  void lay_over(ColorPlanes& color, Plane& weight) {
    if (slice_.cell > 1) return lay_cells_over(color, weight);
    Plane row(cells_.width, kFields);
    for (int y = 0; y < cells_.height; ++y) {
      const auto [first, end] = filter_row(y, row);
      for (int x = first; x < end; x += kLanes) {
        composite([&](int field) { return load(row, x, field); }, area_.x + x, area_.y + y, color,
                  weight);
      }
    }
  }

 private:
  /// Columns, from the first up to the end.
  struct Span {
    int first = 1 << 30, end = -(1 << 30);

    void take_in(Span other) { *this = {std::min(first, other.first), std::max(end, other.end)}; }
  };
  /// Where a row has any of the slice, anything before it, and anything behind it.
  struct Spans {
    Span own, before, behind;

    SSFX_INLINE void take_in(const std::array<Floats, kFields>& fields, Span here) {
      if (any(fields[kCover] > 0)) own.take_in(here);
      if (any(fields[kHidden] > 0)) before.take_in(here);
      if (any(fields[kCover] + fields[kHidden] < 1 - 1e-6F)) behind.take_in(here);
    }
  };

  float* samples(int field, int y) { return samples_.row(field * source_.height + y); }

  std::vector<Tap> taps_of(const ApertureKernel& kernel) const {
    std::vector<Tap> taps;
    taps.reserve(kernel.weights.size());
    for (const auto& [dx, dy, value] : kernel.weights)
      taps.push_back({static_cast<ptrdiff_t>(dy) * samples_.stride() + dx, value});
    return taps;
  }

  /// A cat's eye changes across the picture, so each block of cells has a kernel of its own.
  std::span<const Tap> taps_near(int x, int y) {
    const auto middle = [&](int cell) { return floor_div(cell, block_) * block_ + block_ / 2; };
    const std::pair block{middle(cells_.x + x), middle(cells_.y + y)};
    std::vector<Tap>& taps = block_taps_[block];
    if (taps.empty()) {
      const Vec2 pixel = Vec2{static_cast<float>(block.first), static_cast<float>(block.second)} *
                             static_cast<float>(slice_.cell) -
                         slice_.screen.to_pixel({0.5F, 0.5F});
      const Vec2 scale = slice_.screen.to_half_diagonals();
      taps = taps_of({slice_.aperture,
                      slice_.radius,
                      {pixel.x * scale.x, pixel.y * scale.y},
                      scale * static_cast<float>(slice_.cell)});
    }
    return taps;
  }

  /// A row of each layer's planes. What a layer lacks is null.
  struct Rows {
    struct Layer {
      const float *level, *opacity, *color[4];
    } layers[4];
    size_t count;
    int width;
    /// To the next row.
    ptrdiff_t stride;
  };

  SSFX_INLINE Rows rows_at(int y) const {
    const Plane& like = slice_.layers[0].level();
    Rows rows{{}, slice_.layers.size(), like.width(), like.stride()};
    const auto row = [&](const Plane& plane) { return plane ? plane.clamped_row(y) : nullptr; };
    for (size_t i = 0; i < rows.count; ++i) {
      const DepthLayer& layer = slice_.layers[i];
      const auto& [r, g, b, a] = layer.color;
      rows.layers[i] = {row(layer.level()), row(layer.opacity), {row(r), row(g), row(b), row(a)}};
    }
    return rows;
  }

  /// The fields of the slice `index` at some pixels. Borders clamp.
  template <int kCount>
  SSFX_INLINE static std::array<Floats, kFields> fields_at(const Rows& rows, float index, int x) {
    const bool inside = x >= 0 && x + kLanes <= rows.width;
    const auto read = [&](const float* row) {
      if (!inside) return gather(row, clamp(hn::Iota(kIntTag, x), 0, rows.width - 1));
      __builtin_prefetch(row + x + rows.stride, 0, 2);
      return load(row + x);
    };
    // Each pixel gives the farthest of its layers that is not behind the slice.
    Floats level = read(rows.layers[0].level);
    Floats share = read(rows.layers[0].opacity);
    Bools behind[3];
    size_t deepest = 0;
    for (size_t i = 1; i < rows.count; ++i) {
      const Rows::Layer& layer = rows.layers[i];
      const Floats its_level = read(layer.level);
      behind[i - 1] = index < its_level + 1;
      if (!any(behind[i - 1])) break;
      level = select(behind[i - 1], its_level, level);
      share = select(behind[i - 1], layer.opacity != nullptr ? read(layer.opacity) : 1, share);
      deepest = i;
    }
    const Floats above = level - index;
    const Floats cover = share * max(1 - abs(above), 0);
    std::array<Floats, kFields> fields{0.0F, 0.0F, 0.0F, cover, share * sat(above), 0.0F};
    if (!any(cover > 0)) return fields;
#pragma GCC unroll 4
    for (int channel = 0; channel < kCount - 2; ++channel) {
      Floats value = read(rows.layers[0].color[channel]);
      for (size_t i = 1; i <= deepest; ++i)
        value = select(behind[i - 1], read(rows.layers[i].color[channel]), value);
      fields[channel < 3 ? channel : kAlpha] = value * cover;
    }
    return fields;
  }

  /// Fills `samples_` up to a row, with running sums down the columns if the kernel wants them.
  void collect(int end) {
    for (; collected_ < end; ++collected_) {
      if (slice_.cell > 1) {
        slice_.fields == kFields ? collect_cells<kFields>(collected_)
                                 : collect_cells<kAlpha>(collected_);
      } else {
        slice_.fields == kFields ? collect_pixels<kFields>(collected_)
                                 : collect_pixels<kAlpha>(collected_);
      }
    }
  }

  template <int kCount>
  [[gnu::flatten, gnu::noinline]] void collect_pixels(int y) {
    const Rows rows = rows_at(source_.y + y);
    const float index = slice_.index;
    const int left = source_.x;
    const bool adds = slice_.kernel.on_sums && y > 0;
    const ptrdiff_t down = samples_.stride();
    const ptrdiff_t next_field = down * source_.height;
    float* const first = samples(0, y);
    Spans spans;
    for (int x = 0, end = source_.width; x < end; x += kLanes) {
      const auto fields = fields_at<kCount>(rows, index, left + x);
      spans.take_in(fields, {x, x + kLanes});
#pragma GCC unroll 6
      for (int field = 0; field < kCount; ++field) {
        float* to = first + field * next_field + x;
        store(adds ? fields[field] + load(to - down) : fields[field], to);
      }
    }
    spans_[y] = spans;
  }

  template <int kCount>
  [[gnu::flatten, gnu::noinline]] void collect_cells(int y) {
    const int cell = slice_.cell;
    const float index = slice_.index;
    const int left = source_.x * cell;
    const ptrdiff_t next_field = wide_.stride();
    float* const first = wide_.row(0);
    Spans spans;
    for (int line = 0; line < cell; ++line) {
      const Rows rows = rows_at((source_.y + y) * cell + line);
      for (int x = 0, end = source_.width * cell; x < end; x += kLanes) {
        const auto fields = fields_at<kCount>(rows, index, left + x);
        spans.take_in(fields, {x, x + kLanes});
#pragma GCC unroll 6
        for (int field = 0; field < kCount; ++field) {
          float* to = first + field * next_field + x;
          store(line > 0 ? fields[field] + load(to) : fields[field], to);
        }
      }
    }
    for (Span* span : {&spans.own, &spans.before, &spans.behind}) {
      if (span->first < span->end) *span = {span->first / cell, ceil_div(span->end, cell)};
    }
    spans_[y] = spans;
    for (int field = 0; field < kCount; ++field) narrow(wide_.row(field), field, y);
  }

  /// Sums a row across each cell, by halving it in place.
  void narrow(float* wide, int field, int y) {
    const int cell = slice_.cell;
    for (int left = cell / 2; left >= 1; left /= 2) {
      for (ptrdiff_t x = 0; x < source_.width * left; x += kLanes) {
        Floats even;
        Floats odd;
        hn::LoadInterleaved2(kFloatTag, wide + 2 * x, even.raw, odd.raw);
        store(even + odd, wide + x);
      }
    }
    for (int x = 0; x < source_.width; x += kLanes) {
      const Floats mean = load(wide + x) * (1 / static_cast<float>(cell * cell));
      store(slice_.kernel.on_sums && y > 0 ? mean + load(samples(field, y - 1) + x) : mean,
            samples(field, y) + x);
    }
  }

  /// Filters a row of `cells_` into `out`, a field a row. Returns the columns that the slice
  /// reaches.
  Span filter_row(int y, Plane& out) {
    collect(y + 2 * slice_.kernel.reach_y + 1);
    const auto reached = [&](Span Spans::*which, Span within) {
      Span span;
      for (int row = y; row <= y + 2 * slice_.kernel.reach_y; ++row)
        span.take_in(spans_[row].*which);
      // In whole vectors, since a filter leaves no sense in the rest of its last one.
      return Span{std::max(span.first - 2 * slice_.kernel.reach_x, within.first) / kLanes * kLanes,
                  std::min(round_up(std::max(span.end, 0), kLanes), within.end)};
    };
    const Span own = reached(&Spans::own, {0, cells_.width});
    if (own.first >= own.end) return own;
    for (int field = 0; field < slice_.fields; ++field) {
      if (field != kHidden) filter(field, y, own, out);
    }
    // With nothing behind the slice, all that it does not cover is hidden.
    const Span before = reached(&Spans::before, own);
    for (int x = own.first; x < own.end; x += kLanes)
      store(x >= before.first && x < before.end ? 1.0F : 0.0F, out.row(kHidden) + x);
    filter(kHidden, y, reached(&Spans::behind, before), out);
    return own;
  }

  void filter(int field, int y, Span span, Plane& out) {
    const ApertureKernel& kernel = slice_.kernel;
    const auto [first, end] = span;
    if (first >= end) return;
    const float* source = samples(field, y + kernel.reach_y);
    float* to = out.row(field);
    if (disc_) return disc_->apply(source + first, to + first, end - first);
    source += kernel.reach_x;
    if (slice_.aperture.cat_eye == 0 || !kernel.on_sums)
      return apply_taps(source + first, taps_, to + first, end - first);
    for (int x = first, next = 0; x < end; x = next) {
      next = std::min(round_up(cells_.x + x + 1, block_) - cells_.x, end);
      apply_taps(source + x, taps_near(x, y), to + x, next - x);
    }
  }

  template <class Read>
  SSFX_INLINE void composite(const Read& read, int x, int y, ColorPlanes& color,
                             Plane& weight) const {
    // Below this, coverage is the rounding error of the running sums.
    const Floats cover = read(kCover);
    const Bools there = cover > kLeastCover;
    if (!any(there)) return;
    const Floats scale = select(there, 1 / max(1 - read(kHidden), cover), 0);
    const Floats rest = 1 - cover * scale;
    for (int channel = 0; channel < slice_.fields - 2; ++channel) {
      float* to = color[channel].row(y) + x;
      store(load(to) * rest + read(channel < 3 ? channel : kAlpha) * scale, to);
    }
    store(load(weight, x, y) * rest + cover * scale, weight.row(y) + x);
  }

  /// The columns of `area_` that are interpolated from any of these cells.
  Span pixels_near(Span cells) const {
    if (cells.first >= cells.end) return {};
    const auto column = [&](int cell) {
      return std::clamp((cells_.x + cell) * slice_.cell - area_.x, 0, area_.width);
    };
    return {column(cells.first - 1) / kLanes * kLanes, column(cells.end + 1)};
  }

  [[gnu::flatten]] void lay_cells_over(ColorPlanes& color, Plane& weight) {
    const auto cell = static_cast<float>(slice_.cell);
    Plane row(cells_.width, kFields);
    Plane rows[2] = {Plane(area_.width, kFields, 0), Plane(area_.width, kFields, 0)};
    Span filled[2];  // Each of `rows` is zero outside its own.
    int y = area_.y;
    for (int below = 0; below < cells_.height; ++below) {
      std::fill_n(row.row(0), static_cast<size_t>(row.stride()) * (kFields - 1) + cells_.width,
                  0.0F);
      std::swap(rows[0], rows[1]);
      std::swap(filled[0], filled[1]);
      Span rewritten = filled[1];  // What the row held before must be cleared too.
      filled[1] = pixels_near(filter_row(below, row));
      rewritten.take_in(filled[1]);
      for (int x = rewritten.first; x < rewritten.end; x += kLanes) {
        const Floats place = counting_from(static_cast<float>(area_.x + x) + 0.5F) / cell -
                             (static_cast<float>(cells_.x) + 0.5F);
        const Ints left = hn::Min(to_ints(place), ints(cells_.width - 2));
        // A vector's cells lie within one vector, and a shuffle is far quicker than a gather.
        const int first = hn::GetLane(left);
        const auto lanes = hn::IndicesFromVec(kFloatTag, left - ints(first));
        for (int field = 0; field < slice_.fields; ++field) {
          const auto cells = [&](int from) -> Floats {
            return hn::TableLookupLanes(load(row, from, field).raw, lanes);
          };
          store(lerp(cells(first), cells(first + 1), fract(place)), rows[1].row(field) + x);
        }
      }
      Span either = filled[0];
      either.take_in(filled[1]);
      for (; y < area_.bottom() && below > 0; ++y) {
        const float phase =
            (static_cast<float>(y) + 0.5F) / cell - (static_cast<float>(cells_.y + below) - 0.5F);
        if (phase >= 1) break;
        for (int x = either.first; x < either.end; x += kLanes) {
          composite(
              [&](int field) {
                return lerp(load(rows[0], x, field), load(rows[1], x, field), phase);
              },
              area_.x + x, y, color, weight);
        }
      }
    }
  }

  static constexpr float kLeastCover = 3e-6F;

  const Slice& slice_;
  /// The pixels that it draws; those as cells; and the cells that they read.
  Box area_, cells_, source_;
  Plane samples_;
  /// A row of cells, summed down but not yet across.
  Plane wide_;
  int collected_ = 0;
  /// For each row of `source_`.
  std::vector<Spans> spans_;
  std::vector<Tap> taps_;
  std::optional<DiscFilter> disc_;
  int block_ = 16;
  std::map<std::pair<int, int>, std::vector<Tap>> block_taps_;
};

SSFX_SIMD_END

#endif

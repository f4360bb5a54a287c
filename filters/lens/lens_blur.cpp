// After Kraus and Strengert 2007, "Depth-of-Field Rendering by Pyramidal Image Processing", with
// true apertures in place of pyramids:
//
// 1. The frame is peeled into a front and a back layer, and cut into slices by blur radius. A pixel
//    belongs to the two closest slices, so that nothing bands or pops.
// 2. Each slice is filtered with its aperture, only around the blocks that hold any of it.
// 3. Where nearer things hide a slice, it is taken to go on as it does around them: its coverage
//    is divided by the share of the aperture that is not hidden.
// 4. The slices are laid over each other, from back to front.
#include "filters/lens/lens_blur.h"

#include <bitset>

#include "filters/kernels/taps.h"
#include "filters/lens/layers.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN
namespace {

/// Slice k has the radius `kSliceScale * (e^(kSliceGrowth * k) - 1)`: half a pixel apart at the
/// focus, and a twentieth of the radius far from it.
constexpr float kSliceScale = 10;
constexpr float kSliceGrowth = 0.0535F;
/// Enough for a radius of 1,000 on either side.
constexpr int kMostSlice = 90;
/// A wider aperture is drawn at a lower resolution.
constexpr float kWidestKernel = 24;
constexpr int kBlock = 16;

float radius_of(float slice) {
  return std::copysign(kSliceScale * std::expm1(kSliceGrowth * std::abs(slice)), slice);
}

/// Which slices each block of the frame holds.
class Occupancy {
 public:
  explicit Occupancy(const DepthLayers& layers)
      : bounds_(layers.share.bounds()),
        columns_(ceil_div(bounds_.width, kBlock)),
        blocks_(static_cast<size_t>(columns_) * ceil_div(bounds_.height, kBlock)) {
    for_each_strip(bounds_.height, kBlock, [&](int top, int bottom) {
      for (int x = 0; x < bounds_.width; x += kLanes) {
        for (const DepthLayer* layer : {&layers.front, &layers.back}) {
          mark(layer->level(), x, top, bottom, blocks_[top / kBlock * columns_ + x / kBlock]);
        }
      }
    });
    for (const Slices& block : blocks_) all_ |= block;
  }

  bool holds(int slice) const { return all_[slice + kMostSlice]; }

  /// The bounds of the blocks in `area` that hold the slice.
  Box extent(int slice, Box area) const {
    area = intersection(area, bounds_);
    Box found;
    for (int y = area.y / kBlock; y < ceil_div(area.bottom(), kBlock); ++y) {
      for (int x = area.x / kBlock; x < ceil_div(area.right(), kBlock); ++x) {
        if (blocks_[y * columns_ + x][slice + kMostSlice])
          found = hull(found, {x * kBlock, y * kBlock, kBlock, kBlock});
      }
    }
    return found;
  }

 private:
  using Slices = std::bitset<2 * kMostSlice + 1>;

  /// Walks up through the levels that occur, a slice at a time.
  void mark(const Plane& levels, int x, int top, int bottom, Slices& slices) const {
    const Bools inside = first_lanes(bounds_.width - x);
    for (float done = -kMostSlice;;) {
      Floats lowest = kInfinity;
      for (int y = top; y < bottom; ++y) {
        const Floats level = load(levels, x, y);
        lowest = min(lowest, select(inside & (level > done), level, kInfinity));
      }
      const float next = least_lane(lowest);
      if (next == kInfinity) return;
      done = std::ceil(next);
      slices.set(floor_int(next) + kMostSlice).set(ceil_int(next) + kMostSlice);
    }
  }

  Box bounds_;
  int columns_;
  std::vector<Slices> blocks_;
  Slices all_;
};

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
    for (const auto& [dx, dy, value] : slice.kernel.weights) {
      taps_.push_back({static_cast<ptrdiff_t>(dy) * samples_.stride() + dx, value});
    }
  }

  void lay_over(ColorPlanes& color, Plane& weight) {
    collect();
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
  using Span = std::pair<int, int>;
  static constexpr Span kNoSpan{1 << 30, -(1 << 30)};

  float* samples(int field, int y) { return samples_.row(field * source_.height + y); }

  /// The slice's fields at some pixels. Borders clamp.
  SSFX_INLINE std::array<Floats, kFields> fields_at(int x, int y) const {
    const DepthLayers& layers = slice_.layers;
    const int width = layers.share.width();
    const bool inside = x >= 0 && x + kLanes <= width;
    const auto read = [&](const Plane& plane) {
      const float* row = plane.clamped_row(y);
      return inside ? load(row + x) : gather(row, clamp(hn::Iota(kIntTag, x), 0, width - 1));
    };
    const Floats back_level = read(layers.back.level());
    const Bools behind = slice_.index < back_level + 1;
    const Floats above = select(behind, back_level, read(layers.front.level())) - slice_.index;
    const Floats share = select(behind, 1, read(layers.share));
    const Floats cover = share * max(1 - abs(above), 0);
    std::array<Floats, kFields> fields{0.0F, 0.0F, 0.0F, cover, share * sat(above), 0.0F};
    if (!any(cover > 0)) return fields;
    const bool uses_back = any(behind & (cover > 0));
    for (int channel = 0; channel < slice_.fields - 2; ++channel) {
      Floats value = read(layers.front.color[channel]);
      if (uses_back) value = select(behind, read(layers.back.color[channel]), value);
      fields[channel < 3 ? channel : kAlpha] = value * cover;
    }
    return fields;
  }

  /// Fills `samples_`, with running sums down the columns if the kernel wants them.
  [[gnu::flatten]] void collect() {
    const int cell = slice_.cell;
    Plane wide = cell > 1 ? Plane(source_.width * cell, kFields) : Plane();
    Floats hidden = 0;
    for (int y = 0; y < source_.height; ++y) {
      Span span = kNoSpan;
      for (int x = 0; x < source_.width * cell; x += kLanes) {
        auto sums = fields_at(source_.x * cell + x, (source_.y + y) * cell);
        for (int line = 1; line < cell; ++line) {
          const auto more = fields_at(source_.x * cell + x, (source_.y + y) * cell + line);
          for (int field = 0; field < kFields; ++field) sums[field] += more[field];
        }
        if (any(sums[kCover] > 0))
          span = {std::min(span.first, x / cell), ceil_div(x + kLanes, cell)};
        hidden = max(hidden, sums[kHidden]);
        for (int field = 0; field < slice_.fields; ++field) {
          if (cell > 1) {
            store(sums[field], wide.row(field) + x);
          } else {
            const bool adds = slice_.kernel.on_sums && y > 0;
            store(adds ? sums[field] + load(samples(field, y - 1) + x) : sums[field],
                  samples(field, y) + x);
          }
        }
      }
      spans_[y] = span;
      for (int field = 0; field < slice_.fields && cell > 1; ++field)
        narrow(wide.row(field), field, y);
    }
    has_hidden_ = any(hidden > 0);
  }

  void narrow(const float* wide, int field, int y) {
    const int cell = slice_.cell;
    for (int x = 0; x < source_.width; x += kLanes) {
      const Ints first = hn::Min(hn::Iota(kIntTag, x), ints(source_.width - 1)) * ints(cell);
      Floats sum = 0;
      for (int i = 0; i < cell; ++i) sum += gather(wide + i, first);
      sum *= 1 / static_cast<float>(cell * cell);
      store(slice_.kernel.on_sums && y > 0 ? sum + load(samples(field, y - 1) + x) : sum,
            samples(field, y) + x);
    }
  }

  /// Filters a row of `cells_` into `out`, a field a row. Returns the columns that the slice
  /// reaches.
  Span filter_row(int y, Plane& out) {
    const ApertureKernel& kernel = slice_.kernel;
    auto [first, end] = kNoSpan;
    for (int row = y; row <= y + 2 * kernel.reach_y; ++row) {
      first = std::min(first, spans_[row].first);
      end = std::max(end, spans_[row].second);
    }
    first = std::max(first - 2 * kernel.reach_x, 0) / kLanes * kLanes;
    end = std::min(end, cells_.width);
    for (int field = 0; field < slice_.fields && first < end; ++field) {
      const bool empty = field == kHidden && !has_hidden_;
      apply_taps(samples(field, y + kernel.reach_y) + kernel.reach_x + first,
                 empty ? std::span<const Tap>() : taps_, out.row(field) + first, end - first);
    }
    return {first, end};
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

  [[gnu::flatten]] void lay_cells_over(ColorPlanes& color, Plane& weight) {
    const auto cell = static_cast<float>(slice_.cell);
    Plane row(cells_.width, kFields);
    Plane rows[2] = {Plane(area_.width, kFields), Plane(area_.width, kFields)};
    int y = area_.y;
    for (int below = 0; below < cells_.height; ++below) {
      std::fill_n(row.row(0), static_cast<size_t>(row.stride()) * (kFields - 1) + cells_.width,
                  0.0F);
      filter_row(below, row);
      std::swap(rows[0], rows[1]);
      for (int x = 0; x < area_.width; x += kLanes) {
        const Floats place = counting_from(static_cast<float>(area_.x + x) + 0.5F) / cell -
                             (static_cast<float>(cells_.x) + 0.5F);
        const Ints left = hn::Min(to_ints(place), ints(cells_.width - 2));
        for (int field = 0; field < slice_.fields; ++field) {
          store(lerp(gather(row.row(field), left), gather(row.row(field) + 1, left), fract(place)),
                rows[1].row(field) + x);
        }
      }
      for (; y < area_.bottom() && below > 0; ++y) {
        const float phase =
            (static_cast<float>(y) + 0.5F) / cell - (static_cast<float>(cells_.y + below) - 0.5F);
        if (phase >= 1) break;
        for (int x = 0; x < area_.width; x += kLanes) {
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
  /// For each row of `source_`, the columns that hold any of the slice.
  std::vector<Span> spans_;
  std::vector<Tap> taps_;
  bool has_hidden_ = false;
};

void lay_slice(const DepthLayers& layers, const Occupancy& occupancy, int index,
               const Aperture& aperture, bool opaque, ColorPlanes& color, Plane& weight) {
  const float radius = radius_of(static_cast<float>(index));
  int cell = 1;
  while (std::abs(radius) > kWidestKernel * static_cast<float>(cell)) cell *= 2;
  const SliceTile::Slice slice{layers,
                               static_cast<float>(index),
                               cell,
                               {aperture, radius / static_cast<float>(cell)},
                               opaque ? kAlpha : kFields};
  const int reach_x = (slice.kernel.reach_x + (cell > 1 ? 2 : 0)) * cell;
  const int reach_y = (slice.kernel.reach_y + (cell > 1 ? 2 : 0)) * cell;
  for_each_tile(weight.bounds(), 128 * cell, 64 * cell, [&](Box tile) {
    const Box held = occupancy.extent(index, tile.grown(reach_x, reach_y));
    const Box area = intersection(tile, held.grown(round_up(reach_x, kMaxLanes), reach_y));
    if (!held.empty() && !area.empty()) SliceTile(slice, area).lay_over(color, weight);
  });
}

}  // namespace

void blur_by_lens(Frame& frame, const Plane& radius, const Aperture& aperture) {
  const Box bounds = frame.bounds();
  const Plane levels = compute_plane(bounds, [&](int x, int y) {
    const Floats signed_radius = load(radius, x, y);
    const Floats level = log(1 + abs(signed_radius) / kSliceScale) / kSliceGrowth;
    return select(level > 0.002F, copy_sign(level, signed_radius), 0);
  });
  const Plane alpha = frame.color()[3];
  const bool opaque = alpha.at(0, 0) == 1 && alpha.is_uniform();
  const DepthLayers layers =
      peel(frame, frame.edit_color(), {levels}, 2,
           [&](ptrdiff_t front, ptrdiff_t /*back*/) { return std::abs(radius.row(0)[front]); });
  const Occupancy occupancy(layers);

  Plane weight(bounds.width, bounds.height, 0);
  ColorPlanes color;
  for (size_t i = 0; i < color.size(); ++i)
    color[i] = Plane(bounds.width, bounds.height, i == 3 && opaque ? 1 : 0);
  for (int index = -kMostSlice; index <= kMostSlice; ++index) {
    if (occupancy.holds(index))
      lay_slice(layers, occupancy, index, aperture, opaque, color, weight);
  }

  // What no slice reached is hidden from the frame. Rounding must not make black negative.
  for_each_vector(bounds, [&](int x, int y) {
    const Floats scale = 1 / max(load(weight, x, y), 1e-20F);
    for (int channel = 0; channel < (opaque ? 3 : 4); ++channel) {
      const Floats value = load(color[channel], x, y) * scale;
      const Floats own = load(layers.front.color[channel], x, y);
      const Bools rounded = (value < 0) & (value > -1e-3F) & (own >= 0);
      store(select(rounded, 0,
                   select(is_finite(value), channel == 3 ? min(value, max(own, 1)) : value, own)),
            color[channel].row(y) + x);
    }
  });
  frame.set_color(std::move(color));
}

SSFX_SIMD_END

SSFX_EXPORT(void, blur_by_lens, (Frame & frame, const Plane& radius, const Aperture& aperture),
            (frame, radius, aperture))

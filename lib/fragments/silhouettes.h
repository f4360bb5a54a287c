// Colour is anti-aliased and depth is not. This finds the pixels that show two surfaces, and splits
// each into its near and its far part, for every effect that works by depth.
#pragma once

#include <bit>
#include <span>
#include <vector>

#include "lib/base/parallel.h"
#include "lib/base/plane.h"

namespace ssfx {

enum class Side : uint8_t { kNear, kFar };

/// One vector of a row's pixels, of which some are mixed. A field holds a value for each of those
/// alone: a silhouette crosses two or three pixels of a vector, and memory is what it costs.
struct MixedRun {
  static constexpr int kFields = 17;

  int x;
  /// A bit for each pixel that is mixed.
  unsigned lanes;
  float* fields;
  /// From one field to the next. A whole vector may be read from each.
  ptrdiff_t stride;

  /// As if the surface filled the pixel: the two, weighed by share, add up to the pixel's colour.
  float* color(Side side, int channel) const { return field(side, channel); }
  /// From the pixel to one whose passes belong to the surface, in floats of a plane.
  float* offset(Side side) const { return field(side, 4); }
  /// The same, to one that is itself unmixed if there is any: for passes that are anti-aliased.
  float* inner(Side side) const { return field(side, 5); }
  /// The part of each pixel that the near surface covers.
  float* share() const { return field(Side::kFar, 6); }
  /// The mean colour of the far surface around each pixel, which the near one has not tinted.
  float* surround(int channel) const { return field(Side::kFar, 7 + channel); }

 private:
  float* field(Side side, int index) const {
    return fields + (6 * static_cast<int>(side) + index) * stride;
  }
};

struct Silhouettes {
  /// For each row, its runs from left to right. Empty if silhouettes are not looked for.
  std::vector<std::vector<MixedRun>> rows;
  /// For each row, and each vector up to its last run: 1 + the number of its run, or 0.
  std::vector<std::vector<int>> numbers;
  std::vector<Buffer> memory;

  bool empty() const { return rows.empty(); }
  std::span<const MixedRun> row(int y) const {
    return empty() ? std::span<const MixedRun>() : rows[y];
  }
  /// The run of that vector of a row, or null.
  const MixedRun* run_at(size_t vector, int y) const {
    const int number = empty() || vector >= numbers[y].size() ? 0 : numbers[y][vector];
    return number == 0 ? nullptr : &rows[y][number - 1];
  }
};

/// One pixel of a run.
struct MixedPixel {
  const MixedRun& run;
  /// How many of the run's mixed pixels lie to its left.
  int rank;
  int x, y;

  float share() const { return run.share()[rank]; }
  ptrdiff_t offset(Side side) const { return static_cast<ptrdiff_t>(run.offset(side)[rank]); }
  ptrdiff_t inner(Side side) const { return static_cast<ptrdiff_t>(run.inner(side)[rank]); }
  Pixel color(Side side) const {
    return {run.color(side, 0)[rank], run.color(side, 1)[rank], run.color(side, 2)[rank],
            run.color(side, 3)[rank]};
  }
  Pixel surround() const {
    return {run.surround(0)[rank], run.surround(1)[rank], run.surround(2)[rank],
            run.surround(3)[rank]};
  }
  /// The surface that the pixel's own depth is from, and the one that it is not.
  Side own() const { return offset(Side::kNear) == 0 ? Side::kNear : Side::kFar; }
  Side other() const { return offset(Side::kNear) == 0 ? Side::kFar : Side::kNear; }
  float read(const Plane& plane, Side side) const { return (plane.row(y) + x)[offset(side)]; }
};

/// Calls `visit(pixel)` for each pixel on a silhouette: rows in parallel, each from left to right.
template <class Visit>
void for_each_mixed(const Silhouettes& silhouettes, const Visit& visit) {
  for_each_row(static_cast<int>(silhouettes.rows.size()), [&](int y) {
    for (const MixedRun& run : silhouettes.row(y)) {
      int rank = 0;
      for (unsigned left = run.lanes; left != 0; left &= left - 1)
        visit(MixedPixel{run, rank++, run.x + std::countr_zero(left), y});
    }
  });
}

/// A second surface, for an effect that is linear in colour and treats alike all depths on one side
/// of it, beyond `reach`. Splitting a pixel changes nothing there unless this passes between.
struct Divider {
  /// With extended rows. Empty if all silhouettes count.
  Plane depth;
  float reach = 0;
};

/// Those of the vectors that `area` touches. With `raw`, each pixel wholly belongs to the surface
/// that its depth is from.
Silhouettes find_silhouettes(const ColorPlanes& color, const Plane& depth, Box area,
                             bool raw = false, const Divider& divider = {});

}  // namespace ssfx

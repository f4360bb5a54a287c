// Colour is anti-aliased and depth is not. This finds the pixels that show two surfaces, and splits
// each into its near and its far part, for every effect that works by depth.
#pragma once

#include <bit>
#include <span>
#include <vector>

#include "lib/base/parallel.h"
#include "lib/base/plane.h"

namespace ssfx {

/// One vector of a row's pixels, of which some are mixed. The others have a share of 1.
struct alignas(64) MixedRun {
  struct Surface {
    /// As if it filled the pixel: the two, weighed by share, add up to the pixel's colour.
    float color[4][kMaxLanes];
    /// From the pixel to one whose passes belong to this surface, in floats of a plane.
    int offset[kMaxLanes];
    /// The same, to one that is itself unmixed if there is any: for passes that are anti-aliased.
    int inner[kMaxLanes];
  };
  Surface near, far;
  /// The mean colour of the far surface around each pixel, which the near one has not tinted.
  float surround[4][kMaxLanes];
  /// The part of each pixel that the near surface covers.
  float share[kMaxLanes];
  int x;
  /// A bit for each pixel that is mixed.
  unsigned lanes;
};

struct Silhouettes {
  /// For each row, its runs from left to right. Empty if silhouettes are not looked for.
  std::vector<std::span<MixedRun>> rows;
  Buffer memory;

  bool empty() const { return rows.empty(); }
  std::span<const MixedRun> row(int y) const { return empty() ? std::span<MixedRun>() : rows[y]; }
};

/// One pixel of a run.
struct MixedPixel {
  const MixedRun& run;
  int lane, x, y;

  float share() const { return run.share[lane]; }
  /// The surface that the pixel's own depth is from, and the one that it is not.
  const MixedRun::Surface& own() const { return run.near.offset[lane] == 0 ? run.near : run.far; }
  const MixedRun::Surface& other() const { return run.near.offset[lane] == 0 ? run.far : run.near; }
  float read(const Plane& plane, const MixedRun::Surface& surface) const {
    return (plane.row(y) + x)[surface.offset[lane]];
  }
};

/// Calls `visit(pixel)` for each pixel on a silhouette: rows in parallel, each from left to right.
template <class Visit>
void for_each_mixed(const Silhouettes& silhouettes, const Visit& visit) {
  for_each_row(static_cast<int>(silhouettes.rows.size()), [&](int y) {
    for (const MixedRun& run : silhouettes.row(y)) {
      for (unsigned left = run.lanes; left != 0; left &= left - 1) {
        const int lane = std::countr_zero(left);
        visit(MixedPixel{run, lane, run.x + lane, y});
      }
    }
  });
}

/// The run of a row that starts at column `x`, or null.
inline const MixedRun* run_at(std::span<const MixedRun> row, int x) {
  const auto run = std::ranges::lower_bound(row, x, {}, &MixedRun::x);
  return run != row.end() && run->x == x ? &*run : nullptr;
}

/// With `raw`, each pixel wholly belongs to the surface that its depth is from.
Silhouettes find_silhouettes(const ColorPlanes& color, const Plane& depth, bool raw = false);

}  // namespace ssfx

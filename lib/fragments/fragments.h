// A pixel is a short list of fragments, from near to far, each with its coverage, colour and depth.
// Most pixels have one, and are not listed. This is the form that effects see, whatever its source.
#pragma once

#include <bit>
#include <span>
#include <vector>

#include "lib/base/parallel.h"

namespace ssfx {

/// One vector of a row's pixels, of which some are mixed. A field holds a value for each of those
/// alone: a silhouette crosses two or three pixels of a vector, and memory is what it costs.
struct MixedRun {
  /// The fields of a fragment. One that is guessed has only the first seven, and its pixel has two.
  enum Field : uint8_t {
    kOffset = 4,
    kInner,
    kVisibleShare,
    kDepth,
    kOpacity,
    kWeight,
    kKnownFields
  };
  static constexpr int kGuessedFields = 2 * kDepth + 4;

  int x;
  /// A bit for each pixel that is mixed.
  unsigned lanes;
  float* fields;
  /// From one field to the next. A whole vector may be read from each.
  ptrdiff_t stride;
  /// The most fragments of any of its pixels. The others end in fragments of no opacity.
  int count = 2;
  bool is_guessed = true;

  float* field(int fragment, int index) const {
    return fields + (fragment * (is_guessed ? kDepth : kKnownFields) + index) * stride;
  }
  /// As if it filled the pixel: the fragments, weighed by their shares, add up to the pixel.
  float* color(int fragment, int channel) const { return field(fragment, channel); }
  /// From the pixel to one whose passes belong to the fragment's surface, in floats of a plane.
  float* offset(int fragment) const { return field(fragment, kOffset); }
  /// The same, to one that is itself unmixed if there is any: for passes that are anti-aliased.
  float* inner(int fragment) const { return field(fragment, kInner); }
  /// The part of each pixel that it shows in; 0 if it is hidden.
  float* share(int fragment) const { return field(fragment, kVisibleShare); }
  /// Of a guess: the mean colour of the far surface around, which the near one has not tinted.
  float* surround(int channel) const { return field(2, channel); }
};

struct Fragments {
  /// For each row, its runs from left to right. Empty if fragments are not looked for.
  std::vector<std::vector<MixedRun>> rows;
  /// For each row, and each vector up to its last run: 1 + the number of its run, or 0.
  std::vector<std::vector<int>> numbers;
  std::vector<Buffer> memory;
  /// Whether they include what is hidden, and effects are to leave their results in them.
  bool are_deep = false;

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

/// One pixel of a run. `k` counts its fragments from the nearest.
struct MixedPixel {
  const MixedRun& run;
  /// How many of the run's mixed pixels lie to its left.
  int rank;
  int x, y;

  int count() const {
    int listed = run.count;
    while (!run.is_guessed && listed > 1 && opacity(listed - 1) == 0) --listed;
    return listed;
  }
  float share(int k) const { return run.share(k)[rank]; }
  /// How much it hides of what lies behind it.
  float opacity(int k) const {
    return run.is_guessed ? (k == 0 ? share(0) : 1) : run.field(k, MixedRun::kOpacity)[rank];
  }
  ptrdiff_t offset(int k) const { return static_cast<ptrdiff_t>(run.offset(k)[rank]); }
  ptrdiff_t inner(int k) const { return static_cast<ptrdiff_t>(run.inner(k)[rank]); }
  Pixel color(int k) const {
    return {run.color(k, 0)[rank], run.color(k, 1)[rank], run.color(k, 2)[rank],
            run.color(k, 3)[rank]};
  }
  /// The best guess at how a far fragment goes on behind the others.
  Pixel surround(int k) const { return color(run.is_guessed ? 2 : k); }
  float read(const Plane& plane, int k) const { return (plane.row(y) + x)[offset(k)]; }
  /// `plane` is the frame's depth.
  float depth(const Plane& plane, int k) const {
    return run.is_guessed ? read(plane, k) : run.field(k, MixedRun::kDepth)[rank];
  }

  /// The fragment that the pixel's own passes are from, and the largest of the others.
  int own() const {
    int best = 0;
    for (int k = 1; k < count(); ++k) {
      if (offset(k) == 0 && (offset(best) != 0 || (!run.is_guessed && share(k) > share(best))))
        best = k;
    }
    return best;
  }
  int other() const {
    const int taken = own();
    int best = taken == 0 ? std::min(1, run.count - 1) : 0;
    for (int k = 1; k < count(); ++k) best = k != taken && share(k) > share(best) ? k : best;
    return best;
  }
};

/// Calls `visit(pixel)` for each mixed pixel of a row, from left to right.
template <class Visit>
void for_each_mixed_in_row(const Fragments& fragments, int y, const Visit& visit) {
  for (const MixedRun& run : fragments.row(y)) {
    int rank = 0;
    for (unsigned left = run.lanes; left != 0; left &= left - 1)
      visit(MixedPixel{run, rank++, run.x + std::countr_zero(left), y});
  }
}

/// The same for all rows, in parallel.
template <class Visit>
void for_each_mixed(const Fragments& fragments, const Visit& visit) {
  for_each_row(static_cast<int>(fragments.rows.size()),
               [&](int y) { for_each_mixed_in_row(fragments, y, visit); });
}

}  // namespace ssfx

// Finds the lines that the staircases of an aliased picture stand for (Reshetov 2009,
// "Morphological Antialiasing"; Jimenez and others 2012, "SMAA"). Areas are worked out, not looked
// up.
#pragma once

#include <cstdint>
#include <vector>

#include "lib/base/plane.h"

namespace ssfx {

/// The bits of a plane, taken as integers.
inline int* integer_row(const Plane& plane, int y) {
  return reinterpret_cast<int*>(const_cast<float*>(plane.row(y)));
}

/// A bit for each pixel.
class EdgeMask {
 public:
  explicit EdgeMask(Box bounds)
      : words_a_row_(ceil_div(bounds.width, 64)),
        words_(static_cast<size_t>(words_a_row_) * bounds.height) {}

  /// `bits` must not cross a multiple of 64.
  void set(int x, int y, uint64_t bits) { words_[y * words_a_row_ + x / 64] |= bits << x % 64; }
  /// The bits from x up to the next multiple of 64.
  uint64_t from(int x, int y) const { return words_[y * words_a_row_ + (x >> 6)] >> (x & 63); }

 private:
  int words_a_row_;
  std::vector<uint64_t> words_;
};

/// A colour as the eye sees it has this many bits a channel, with red lowest.
inline constexpr int kSeenBits = 10;
/// An overlap of one whole pixel.
inline constexpr float kWholeOverlap = 256;

/// `edges` holds the pixels that differ enough from the one above, or with `upright`, from the one
/// on the left. The four bytes of a pixel of `overlaps` say how much of it belongs to its neighbour
/// above, below, on the left and on the right; this sets the first or the last two.
void find_overlaps(const Plane& seen, const EdgeMask& edges, bool upright, Plane& overlaps);

}  // namespace ssfx

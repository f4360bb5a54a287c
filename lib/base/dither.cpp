#include "lib/base/dither.h"

#include <random>
#include <vector>

namespace ssfx {

namespace {

constexpr int kCount = kDitherSize * kDitherSize;

template <class Rank>
Plane tile_of(int count, const Rank& rank) {
  Plane tile(kDitherSize, kDitherSize);
  for (int y = 0; y < kDitherSize; ++y) {
    for (int x = 0; x < kDitherSize + Plane::kMargin; ++x)
      tile.at(x, y) =
          (static_cast<float>(rank(x % kDitherSize, y)) + 0.5F) / static_cast<float>(count);
  }
  return tile;
}

/// Each next point goes into the largest void (Ulichney 1993, "The void-and-cluster method for
/// dither array generation"). Integers give every machine the same tile.
std::vector<int> void_ranks() {
  constexpr int kReach = 7;
  std::vector<int> bell;
  for (int dy = -kReach; dy <= kReach; ++dy) {
    for (int dx = -kReach; dx <= kReach; ++dx)
      bell.push_back(static_cast<int>(1e7 * std::exp((dx * dx + dy * dy) / -5.0)));
  }
  std::minstd_rand dice(1);
  std::vector<int> crowding(kCount);
  for (int& value : crowding) value = static_cast<int>(dice() % 50000);
  std::vector<int> ranks(kCount);
  for (int rank = 0; rank < kCount; ++rank) {
    int least = std::numeric_limits<int>::max();
    for (const int value : crowding) least = std::min(least, value);
    const auto at = static_cast<int>(std::ranges::find(crowding, least) - crowding.begin());
    ranks[at] = rank;
    crowding[at] += 1 << 30;
    const int* weight = bell.data();
    for (int y = at / kDitherSize - kReach; y <= at / kDitherSize + kReach; ++y) {
      for (int x = at - kReach; x <= at + kReach; ++x)
        crowding[(y & (kDitherSize - 1)) * kDitherSize + (x & (kDitherSize - 1))] += *weight++;
    }
  }
  return ranks;
}

}  // namespace

const Plane& ordered_dither() {
  static const Plane tile = tile_of(64, [](int x, int y) {
    int rank = 0;
    for (int bit = 0; bit < 3; ++bit) rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return rank;
  });
  return tile;
}

const Plane& blue_noise_dither() {
  static const Plane tile =
      tile_of(kCount, [ranks = void_ranks()](int x, int y) { return ranks[y * kDitherSize + x]; });
  return tile;
}

}  // namespace ssfx

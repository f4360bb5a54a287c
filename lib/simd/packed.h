// Between some lanes of a vector, told by a bit each, and a list that holds those alone.
#if defined(SSFX_SIMD_PACKED_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_SIMD_PACKED_H
#undef SSFX_SIMD_PACKED_H
#else
#define SSFX_SIMD_PACKED_H
#endif

#include <bit>

#include "lib/simd/floats.h"

SSFX_SIMD_BEGIN

#if HWY_TARGET == HWY_AVX2  // Highway 1.0 copies its whole table at each call, and cannot expand.
struct LaneOrder {
  /// The lanes that are set, and each lane's place among those.
  std::array<int, kLanes> listed, ranks;
};
alignas(64) inline constexpr auto kLaneOrders = [] {
  std::array<LaneOrder, 1 << kLanes> orders{};
  for (unsigned lanes = 0; lanes < orders.size(); ++lanes) {
    int rank = 0;
    for (unsigned left = lanes; left != 0; left &= left - 1, ++rank) {
      orders[lanes].listed[rank] = std::countr_zero(left);
      orders[lanes].ranks[std::countr_zero(left)] = rank;
    }
  }
  return orders;
}();
#endif

/// Writes `first + i` for each lane i, within one vector. Returns how many.
SSFX_INLINE size_t list_lanes(unsigned lanes, int first, int* to) {
#if HWY_TARGET == HWY_AVX2
  store(load(kLaneOrders[lanes].listed.data()) + ints(first), to);
#else
  store(hn::Compress(hn::Iota(kIntTag, 0), hn::RebindMask(kIntTag, lanes_of(lanes).raw)) +
            ints(first),
        to);
#endif
  return std::popcount(lanes);
}

/// Lists are read many at a time, and a few values each: too slowly for the CPU to follow.
SSFX_INLINE void prefetch_list(const float* list) { __builtin_prefetch(list + 32); }

/// Deals the list's values out to the lanes, and `rest` to the others. It reads a whole vector.
SSFX_INLINE Floats unpack(const float* list, unsigned lanes, Floats rest) {
  prefetch_list(list);
#if HWY_TARGET == HWY_AVX3
  return Floats::Raw{_mm512_mask_expand_ps(rest.raw.raw, lanes, load(list).raw.raw)};
#elif HWY_TARGET == HWY_AVX2
  const auto ranks = hn::SetTableIndices(kFloatTag, kLaneOrders[lanes].ranks.data());
  return select(lanes_of(lanes), hn::TableLookupLanes(load(list).raw, ranks), rest);
#else
  float values[kLanes];
  store(rest, values);
  for (; lanes != 0; lanes &= lanes - 1) values[std::countr_zero(lanes)] = *list++;
  return load(values);
#endif
}

SSFX_SIMD_END

#endif

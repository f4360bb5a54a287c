// Reads a few neighbouring floats for each lane. One wide load a lane and a transposition are
// several times quicker than a gather for each of the floats.
#if defined(SSFX_SIMD_RECORDS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_SIMD_RECORDS_H
#undef SSFX_SIMD_RECORDS_H
#else
#define SSFX_SIMD_RECORDS_H
#endif

#include "lib/simd/floats3.h"

SSFX_SIMD_BEGIN

SSFX_INLINE bool are_consecutive(Ints index) {
  return hn::AllTrue(kIntTag, index == ints(hn::GetLane(index)) + hn::Iota(kIntTag, 0));
}

/// For each lane, where its record starts: in floats from a base.
class Records {
 public:
  Records() = default;
  SSFX_INLINE explicit Records(Ints index) {
    store(index, index_);
    asm("" : "+m"(index_));  // Loads are quicker than the extractions that a compiler prefers.
  }

  /// Both read four floats of each record, so that many must be there.
  SSFX_INLINE Floats2 two(const float* base) const {
    const Floats3 first = three(base);
    return {first.x, first.y};
  }
  SSFX_INLINE Floats3 three(const float* base) const {
#if HWY_TARGET == HWY_SCALAR
    return {base[index_[0]], base[index_[0] + 1], base[index_[0] + 2]};
#else
    const auto row = [&](int lane) { return blocks(kFloatTag, base, index_ + lane); };
    const auto lower = [](auto a, auto b) { return hn::InterleaveLower(kFloatTag, a, b); };
    const auto upper = [](auto a, auto b) { return hn::InterleaveUpper(kFloatTag, a, b); };
    const auto even = lower(row(0), row(2));
    const auto odd = lower(row(1), row(3));
    return {lower(even, odd), upper(even, odd),
            lower(upper(row(0), row(2)), upper(row(1), row(3)))};
#endif
  }

 private:
  /// The records of every fourth lane, side by side.
  template <class Tag>
  SSFX_INLINE static hn::Vec<Tag> blocks(Tag tag, const float* base, const int* index) {
    if constexpr (hn::MaxLanes(Tag()) <= 4) {
      return hn::LoadU(tag, base + *index);
    } else {
      const hn::Half<Tag> half;
      return Combine(tag, blocks(half, base, index + hn::MaxLanes(half)),
                     blocks(half, base, index));
    }
  }

  int index_[kLanes];
};

SSFX_SIMD_END

#endif

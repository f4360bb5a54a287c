// Vectors of floats with the operators and functions of a shading language.
#if defined(SSFX_SIMD_FLOATS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_SIMD_FLOATS_H
#undef SSFX_SIMD_FLOATS_H
#else
#define SSFX_SIMD_FLOATS_H
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include "lib/base/plane.h"
#include "lib/simd/targets.h"

SSFX_SIMD_BEGIN

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::CappedTag<float, kMaxLanes> kFloatTag;
inline constexpr hn::RebindToSigned<decltype(kFloatTag)> kIntTag;
inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloatTag));
/// How far ahead of a loop along a row its memory is asked for, in pixels.
inline constexpr int kAhead = 256;

/// One float for each of `kLanes` neighbouring pixels. A plain float converts to it.
struct Floats {
  using Raw = hn::Vec<decltype(kFloatTag)>;
  Raw raw;

  Floats() = default;
  SSFX_INLINE Floats(Raw vector) : raw(vector) {}
  SSFX_INLINE Floats(float value) : raw(hn::Set(kFloatTag, value)) {}
};

/// One truth value a lane.
struct Bools {
  hn::Mask<decltype(kFloatTag)> raw;
};

/// One 32-bit integer a lane.
using Ints = hn::Vec<decltype(kIntTag)>;

SSFX_INLINE Floats load(const float* from) { return hn::LoadU(kFloatTag, from); }
SSFX_INLINE void store(Floats value, float* to) { hn::StoreU(value.raw, kFloatTag, to); }
SSFX_INLINE Ints load(const int* from) { return hn::LoadU(kIntTag, from); }
SSFX_INLINE void store(Ints value, int* to) { hn::StoreU(value, kIntTag, to); }
SSFX_INLINE Floats gather(const float* base, Ints index) {
  return hn::GatherIndex(kFloatTag, base, index);
}
/// first, first + 1, first + 2...
SSFX_INLINE Floats counting_from(float first) {
  return hn::Iota(kFloatTag, 0) + hn::Set(kFloatTag, first);
}
SSFX_INLINE Ints ints(int value) { return hn::Set(kIntTag, value); }
SSFX_INLINE Ints to_ints(Floats x) { return hn::ConvertTo(kIntTag, x.raw); }
/// The same for values that are known to fit, without the steps that saturate.
SSFX_INLINE Ints to_index(Floats x) {
#if HWY_TARGET == HWY_AVX2
  return Ints{_mm256_cvttps_epi32(x.raw.raw)};
#elif HWY_TARGET == HWY_AVX3
  return Ints{_mm512_cvttps_epi32(x.raw.raw)};
#else
  return to_ints(x);
#endif
}
SSFX_INLINE Floats to_floats(Ints x) { return hn::ConvertTo(kFloatTag, x); }
SSFX_INLINE Ints clamp(Ints x, int low, int high) {
  return hn::Min(hn::Max(x, ints(low)), ints(high));
}

SSFX_INLINE Floats operator+(Floats a, Floats b) { return a.raw + b.raw; }
SSFX_INLINE Floats operator-(Floats a, Floats b) { return a.raw - b.raw; }
SSFX_INLINE Floats operator*(Floats a, Floats b) { return a.raw * b.raw; }
SSFX_INLINE Floats operator/(Floats a, Floats b) { return a.raw / b.raw; }
SSFX_INLINE Floats operator-(Floats a) { return hn::Neg(a.raw); }
SSFX_INLINE void operator+=(Floats& a, Floats b) { a = a + b; }
SSFX_INLINE void operator*=(Floats& a, Floats b) { a = a * b; }

SSFX_INLINE Bools operator<(Floats a, Floats b) { return {a.raw < b.raw}; }
SSFX_INLINE Bools operator>(Floats a, Floats b) { return {a.raw > b.raw}; }
SSFX_INLINE Bools operator<=(Floats a, Floats b) { return {a.raw <= b.raw}; }
SSFX_INLINE Bools operator>=(Floats a, Floats b) { return {a.raw >= b.raw}; }
SSFX_INLINE Bools operator==(Floats a, Floats b) { return {a.raw == b.raw}; }
SSFX_INLINE Bools operator&(Bools a, Bools b) { return {hn::And(a.raw, b.raw)}; }
SSFX_INLINE Bools operator|(Bools a, Bools b) { return {hn::Or(a.raw, b.raw)}; }
SSFX_INLINE Bools operator!(Bools a) { return {hn::Not(a.raw)}; }
SSFX_INLINE bool any(Bools a) { return !hn::AllFalse(kFloatTag, a.raw); }
SSFX_INLINE bool all(Bools a) { return hn::AllTrue(kFloatTag, a.raw); }
/// The lanes that hold pixels, when `count` pixels of the row are left.
SSFX_INLINE Bools first_lanes(int count) {
  return {hn::FirstN(kFloatTag, std::min(count, kLanes))};
}
/// Bit i tells lane i.
SSFX_INLINE unsigned lane_bits(Bools a) {
  uint64_t bits = 0;
  hn::StoreMaskBits(kFloatTag, a.raw, reinterpret_cast<uint8_t*>(&bits));
  return static_cast<unsigned>(bits);
}
SSFX_INLINE Bools lanes_of(uint64_t bits) {
  return {hn::LoadMaskBits(kFloatTag, reinterpret_cast<const uint8_t*>(&bits))};
}
SSFX_INLINE Floats select(Bools when, Floats yes, Floats no) {
  return hn::IfThenElse(when.raw, yes.raw, no.raw);
}

SSFX_INLINE Floats min(Floats a, Floats b) { return hn::Min(a.raw, b.raw); }
SSFX_INLINE Floats max(Floats a, Floats b) { return hn::Max(a.raw, b.raw); }
SSFX_INLINE Floats clamp(Floats x, Floats low, Floats high) { return min(max(x, low), high); }
SSFX_INLINE Floats sat(Floats x) { return clamp(x, 0, 1); }
SSFX_INLINE Floats abs(Floats x) { return hn::Abs(x.raw); }
SSFX_INLINE Floats floor(Floats x) { return hn::Floor(x.raw); }
SSFX_INLINE Floats fract(Floats x) { return x - floor(x); }
SSFX_INLINE Floats sqrt(Floats x) { return hn::Sqrt(x.raw); }
/// To about 11 bits.
SSFX_INLINE Floats rough_inverse_sqrt(Floats x) {
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
  return 1 / sqrt(x);
#else
  return hn::ApproximateReciprocalSqrt(x.raw);
#endif
}
SSFX_INLINE Floats sqr(Floats x) { return x * x; }
SSFX_INLINE Floats copy_sign(Floats x, Floats sign) { return hn::CopySign(x.raw, sign.raw); }
/// The one that is closer to zero, or zero if their signs differ: a slope that no step disturbs.
SSFX_INLINE Floats minmod(Floats a, Floats b) { return clamp(a, min(b, 0), max(b, 0)); }
SSFX_INLINE Floats lerp(Floats a, Floats b, Floats t) { return a + (b - a) * t; }
SSFX_INLINE Bools is_finite(Floats x) { return abs(x) < kInfinity; }
SSFX_INLINE Floats smoothstep(Floats from, Floats to, Floats x) {
  const Floats t = sat((x - from) / (to - from));
  return t * t * (3 - 2 * t);
}

/// Each lane takes the value of the one before it, and the first takes the last's.
SSFX_INLINE Floats rotate_lanes(Floats x) {
  const Ints before = hn::And(hn::Iota(kIntTag, -1), ints(kLanes - 1));
  return hn::TableLookupLanes(x.raw, hn::IndicesFromVec(kFloatTag, before));
}

SSFX_INLINE float sum_of_lanes(Floats x) { return hn::GetLane(hn::SumOfLanes(kFloatTag, x.raw)); }
SSFX_INLINE float least_lane(Floats x) { return hn::GetLane(hn::MinOfLanes(kFloatTag, x.raw)); }
SSFX_INLINE float greatest_lane(Floats x) { return hn::GetLane(hn::MaxOfLanes(kFloatTag, x.raw)); }

// Highway's exp and log take twice as long, for ranges that colour never has. These are within
// 2e-7 of the true values.

/// Saturates at 2^-115 and 2^115, which keeps clear of denormals and infinity.
SSFX_INLINE Floats exp2(Floats x) {
  constexpr float kRounder = 0x1.8p23F;  // Adding it leaves the nearest integer in the low bits.
  x = clamp(x, -115, 115);
  const Floats whole = x + kRounder;
  const Floats f = x - (whole - kRounder);
  // In pairs (Estrin), which do not wait for each other.
  const Floats f2 = f * f;
  const Floats high = 0.00961837328F + f * 0.00133998578F + f2 * 0.000153707155F;
  const Floats power = 1 + (f * 0.693147206F + f2 * (0.240226485F + f * 0.0555032901F + f2 * high));
  return hn::BitCast(kFloatTag, hn::BitCast(kIntTag, power.raw) +
                                    hn::ShiftLeft<23>(hn::BitCast(kIntTag, whole.raw)));
}
/// For x > 0. The series of atanh, on a mantissa between the roots of 1/2 and 2.
SSFX_INLINE Floats log2(Floats x) {
  const Ints bits = hn::BitCast(kIntTag, abs(x).raw);
  const Ints exponent = hn::ShiftRight<23>(bits - ints(0x3f3504f3));
  const Floats mantissa = hn::BitCast(kFloatTag, bits - hn::ShiftLeft<23>(exponent));
  const Floats t = (mantissa - 1) / (mantissa + 1);
  const Floats s = t * t;
  return to_floats(exponent) +
         t * (2.88539008F + s * (0.961800759F + s * (0.576584541F + s * 0.434255941F)));
}
SSFX_INLINE Floats exp(Floats x) { return exp2(x * std::numbers::log2e_v<float>); }
SSFX_INLINE Floats log(Floats x) { return log2(x) * std::numbers::ln2_v<float>; }
/// 0 for x <= 0.
SSFX_INLINE Floats pow(Floats x, Floats power) { return select(x > 0, exp2(power * log2(x)), 0); }
SSFX_INLINE Floats sin(Floats x) { return hn::Sin(kFloatTag, x.raw); }
SSFX_INLINE Floats acos(Floats x) { return hn::Acos(kFloatTag, clamp(x, -1, 1).raw); }
SSFX_INLINE Floats atan2(Floats y, Floats x) {
  const Floats ratio = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-30F);
  const Floats octant = hn::Atan(kFloatTag, ratio.raw);
  const Floats quadrant = select(abs(y) > abs(x), kPi / 2 - octant, octant);
  return copy_sign(select(x < 0, kPi - quadrant, quadrant), y);
}

/// The sRGB transfer function and its inverse (IEC 61966-2-1).
SSFX_INLINE Floats encode_srgb(Floats x) {
  return select(x <= 0.0031308F, 12.92F * x, 1.055F * pow(x, 1 / 2.4F) - 0.055F);
}
/// `encode_srgb` for 0 to 1, as exact and quicker: a minimax polynomial in the fourth root.
SSFX_INLINE Floats encode_unit_srgb(Floats x) {
  const Floats u = sqrt(sqrt(x)) - 1;
  const Floats u2 = u * u;
  const Floats low = 1.75834339F + u * 0.586500141F + u2 * (u * 0.0536728464F - 0.0600163551F);
  const Floats high = 0.0978411652F + u * 0.20897015F + u2 * (0.199931801F + u * 0.0892228165F);
  return select(x <= 0.0031308F, 12.92F * x, 1 + u * (low + u2 * u2 * high));
}
SSFX_INLINE Floats decode_srgb(Floats x) {
  return select(x <= 0.04045F, x * (1 / 12.92F), pow((x + 0.055F) * (1 / 1.055F), 2.4F));
}

SSFX_SIMD_END

#endif

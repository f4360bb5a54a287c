// Noise that is a function of place and seed alone.
#if defined(SSFX_FILTERS_KERNELS_NOISE_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_KERNELS_NOISE_H
#undef SSFX_FILTERS_KERNELS_NOISE_H
#else
#define SSFX_FILTERS_KERNELS_NOISE_H
#endif

#include "lib/options/options.h"
#include "lib/simd/floats3.h"

SSFX_SIMD_BEGIN

inline int seed_option(Options& option) {
  return option.integer("seed", 0, {0, 1e7F}, "Picks a different random pattern");
}

inline constexpr hn::RebindToUnsigned<decltype(kFloatTag)> kBitsTag;
using Bits = hn::Vec<decltype(kBitsTag)>;

SSFX_INLINE Bits bits(uint32_t value) { return hn::Set(kBitsTag, value); }
SSFX_INLINE Bits cell_of(Floats x) { return hn::BitCast(kBitsTag, to_ints(floor(x))); }

/// Large odd numbers that spread each axis over all the bits.
inline constexpr uint32_t kAxisPrimes[] = {0x8da6b343U, 0xd8163841U, 0xcb1ab31fU};

SSFX_INLINE Bits scrambled(Bits h) { return hn::Xor(h, hn::ShiftRight<15>(h)) * bits(0x7feb352dU); }

/// The high bits, as 0..1.
SSFX_INLINE Floats unit_of(Bits h) {
  return to_floats(hn::BitCast(kIntTag, hn::ShiftRight<8>(h))) * 0x1p-24F;
}

/// Bits that are unrelated from one cell of the grid to the next.
SSFX_INLINE Bits white_bits(Floats2 p, uint32_t seed) {
  const Bits row =
      scrambled(scrambled(cell_of(p.y) * bits(kAxisPrimes[1]) + bits(seed * kAxisPrimes[2])));
  const Bits h = scrambled(scrambled(cell_of(p.x) * bits(kAxisPrimes[0]) + row));
  return hn::Xor(h, hn::ShiftRight<16>(h));
}

SSFX_INLINE Floats fade(Floats x) {
  const Floats t = fract(x);
  return t * t * (3 - 2 * t);
}

/// Interpolates the values at the corners of a square of the grid.
SSFX_INLINE Floats across_square(Bits corner, Floats2 phase) {
  const auto along = [&](Bits left) {
    return lerp(unit_of(scrambled(left)), unit_of(scrambled(left + bits(kAxisPrimes[0]))), phase.x);
  };
  return lerp(along(corner), along(corner + bits(kAxisPrimes[1])), phase.y);
}

/// Smooth, in 0..1, with features one unit apart.
SSFX_INLINE Floats value_noise(Floats2 p, uint32_t seed) {
  const Bits corner = cell_of(p.x) * bits(kAxisPrimes[0]) + cell_of(p.y) * bits(kAxisPrimes[1]);
  return across_square(corner + bits(seed * 0x9e3779b9U), {fade(p.x), fade(p.y)});
}

SSFX_INLINE Floats value_noise(Floats3 p, uint32_t seed) {
  const Bits corner = cell_of(p.x) * bits(kAxisPrimes[0]) + cell_of(p.y) * bits(kAxisPrimes[1]) +
                      cell_of(p.z) * bits(kAxisPrimes[2]) + bits(seed * 0x9e3779b9U);
  const Floats2 phase{fade(p.x), fade(p.y)};
  return lerp(across_square(corner, phase), across_square(corner + bits(kAxisPrimes[2]), phase),
              fade(p.z));
}

/// Twice the frequency, and turned so that the grids of two octaves never line up.
SSFX_INLINE Floats2 next_octave(Floats2 p) {
  return {1.6F * p.x + 1.2F * p.y, 1.6F * p.y - 1.2F * p.x};
}
SSFX_INLINE Floats3 next_octave(Floats3 p) {
  return Mat3{{2.0F / 3, 4.0F / 3, 4.0F / 3},
              {-4.0F / 3, -2.0F / 3, 4.0F / 3},
              {4.0F / 3, -4.0F / 3, 2.0F / 3}} *
         p;
}

/// Octaves of value noise, each half as strong as the last. Its mean is 0.5.
template <class Point>
SSFX_INLINE Floats fractal_noise(Point p, int octaves, uint32_t seed) {
  Floats sum = 0.5F;
  float strength = 0.55F;
  for (int octave = 0; octave < octaves; ++octave, strength /= 2) {
    p = next_octave(p);
    sum += strength * (value_noise(p, seed + octave * 101) - 0.5F);
  }
  return sum;
}

SSFX_SIMD_END

#endif

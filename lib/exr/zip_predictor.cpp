#include "lib/exr/zip_predictor.h"

#include "lib/simd/floats.h"

SSFX_SIMD_BEGIN

constexpr uint8_t kBias = 128;

// The plain loops are left to the compiler, which vectorises them for each target.
void apply_zip_predictor(const uint8_t* __restrict plain, uint8_t* __restrict scratch,
                         uint8_t* __restrict predicted, size_t size) {
  const size_t half = size / 2;
  scratch[0] = kBias;
  for (size_t i = 0; i < half; ++i) {
    scratch[1 + i] = plain[2 * i];
    scratch[1 + half + i] = plain[2 * i + 1];
  }
  for (size_t i = 0; i < size; ++i) predicted[i] = scratch[i + 1] - scratch[i] + kBias;
}

void undo_zip_predictor(uint8_t* __restrict predicted, uint8_t* __restrict plain, size_t size) {
  size_t done = 0;
  uint8_t sum = kBias;
#if HWY_TARGET != HWY_SCALAR
  // A running sum in log steps (Hillis and Steele 1986), 16 bytes at a time.
  const hn::Full128<uint8_t> tag;
  auto carry = hn::Set(tag, sum);
  for (; done + 16 <= size; done += 16) {
    auto sums = hn::LoadU(tag, predicted + done) + hn::Set(tag, kBias);
    sums += hn::ShiftLeftBytes<1>(tag, sums);
    sums += hn::ShiftLeftBytes<2>(tag, sums);
    sums += hn::ShiftLeftBytes<4>(tag, sums);
    sums += hn::ShiftLeftBytes<8>(tag, sums);
    hn::StoreU(sums + carry, tag, predicted + done);
    carry += hn::TableLookupBytes(sums, hn::Set(tag, 15));
  }
  sum = hn::GetLane(carry);
#endif
  for (; done < size; ++done) predicted[done] = sum += predicted[done] + kBias;
  const size_t half = size / 2;
  for (size_t i = 0; i < half; ++i) {
    plain[2 * i] = predicted[i];
    plain[2 * i + 1] = predicted[half + i];
  }
}

SSFX_SIMD_END

SSFX_EXPORT(void, apply_zip_predictor,
            (const uint8_t* plain, uint8_t* scratch, uint8_t* predicted, size_t size),
            (plain, scratch, predicted, size))
SSFX_EXPORT(void, undo_zip_predictor, (uint8_t * predicted, uint8_t* plain, size_t size),
            (predicted, plain, size))

#include "lib/image/samples.h"

#include <Imath/half.h>

#include <cstring>

#include "lib/base/parallel.h"
#include "lib/simd/floats.h"

SSFX_SIMD_BEGIN

constexpr float kLargestHalf = 65504;

template <class Value>
Value sample_at(const std::byte* row, int x) {
  Value value;
  std::memcpy(&value, row + sizeof value * x, sizeof value);
  return value;
}

template <class Value>
void set_sample(std::byte* row, int x, Value value) {
  std::memcpy(row + sizeof value * x, &value, sizeof value);
}

double read_sample(const std::byte* row, SampleType type, int x) {
  if (type == SampleType::kUint) return sample_at<uint32_t>(row, x);
  if (type == SampleType::kHalf) return imath_half_to_float(sample_at<uint16_t>(row, x));
  return sample_at<float>(row, x);
}

void write_sample(std::byte* row, SampleType type, int x, double exact) {
  const auto value = static_cast<float>(exact);
  if (type == SampleType::kFloat) return set_sample(row, x, value);
  if (type == SampleType::kUint) {
    return set_sample(row, x, static_cast<uint32_t>(exact > 0 ? std::min(exact, 4294967295.) : 0));
  }
  const float held = std::isfinite(value) ? std::clamp(value, -kLargestHalf, kLargestHalf) : value;
  set_sample(row, x, imath_float_to_half(held));
}

void convert_samples(const std::byte* from, SampleType from_type, std::byte* to, SampleType to_type,
                     int count) {
  if (from_type == to_type) {
    std::memcpy(to, from, static_cast<size_t>(count) * size_of(to_type));
    return;
  }
  int x = 0;
  // Where the CPU has no instruction for it, Highway truncates and mistakes infinity: Imath does
  // those targets, and the end of every row.
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3
  const hn::Rebind<hwy::float16_t, decltype(kFloatTag)> half_tag;
  if (from_type == SampleType::kHalf && to_type == SampleType::kFloat) {
    for (; x + kLanes <= count; x += kLanes) {
      const auto halves = hn::LoadU(half_tag, reinterpret_cast<const hwy::float16_t*>(from) + x);
      store(hn::PromoteTo(kFloatTag, halves), reinterpret_cast<float*>(to) + x);
    }
  } else if (from_type == SampleType::kFloat && to_type == SampleType::kHalf) {
    for (; x + kLanes <= count; x += kLanes) {
      const Floats value = load(reinterpret_cast<const float*>(from) + x);
      const Floats held =
          select(is_finite(value), clamp(value, -kLargestHalf, kLargestHalf), value);
      hn::StoreU(hn::DemoteTo(half_tag, held.raw), half_tag,
                 reinterpret_cast<hwy::float16_t*>(to) + x);
    }
  }
#endif
  for (; x < count; ++x) write_sample(to, to_type, x, read_sample(from, from_type, x));
}

SSFX_SIMD_END

SSFX_EXPORT(void, convert_samples,
            (const std::byte* from, SampleType from_type, std::byte* to, SampleType to_type,
             int count),
            (from, from_type, to, to_type, count))

SSFX_ONCE(ssfx::Samples ssfx::Samples::as(SampleType type) const {
  if (type == type_) return *this;
  Samples converted(type, width_, height());
  for_each_row(height(),
               [&](int y) { convert_samples(row(y), type_, converted.row(y), type, width_); });
  return converted;
})

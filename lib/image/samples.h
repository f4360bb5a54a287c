// One channel's pixels, in the type that a file holds them in.
#pragma once

#include <cstdint>

#include "lib/base/plane.h"

namespace ssfx {

/// Numbered as in EXR.
enum class SampleType : uint8_t { kUint, kHalf, kFloat };

constexpr int size_of(SampleType type) { return type == SampleType::kHalf ? 2 : 4; }

/// Rows of raw samples. Copies share them, as a Plane's do.
class Samples {
 public:
  Samples() = default;
  Samples(SampleType type, int width, int height)
      : type_(type), width_(width), rows_(ceil_div(width * size_of(type), 4), height) {}
  explicit Samples(Plane plane) : width_(plane.width()), rows_(std::move(plane)) {}

  SampleType type() const { return type_; }
  int width() const { return width_; }
  int height() const { return rows_.height(); }
  size_t stride() const { return sizeof(float) * rows_.stride(); }
  explicit operator bool() const { return static_cast<bool>(rows_); }
  std::byte* row(int y) { return reinterpret_cast<std::byte*>(rows_.row(y)); }
  const std::byte* row(int y) const { return reinterpret_cast<const std::byte*>(rows_.row(y)); }

  /// The samples in another type, or these very ones if they have it.
  Samples as(SampleType type) const;
  Plane as_plane() const { return as(SampleType::kFloat).rows_; }

 private:
  SampleType type_ = SampleType::kFloat;
  int width_ = 0;
  Plane rows_;
};

/// Converts `count` samples, at any alignment. Half rounds to nearest, and a finite value that is
/// too large for it becomes the largest half.
void convert_samples(const std::byte* from, SampleType from_type, std::byte* to, SampleType to_type,
                     int count);

}  // namespace ssfx

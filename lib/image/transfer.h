#pragma once

#include <cstdint>

#include "lib/base/plane.h"

namespace ssfx {

/// The curve between linear light and the values that a file stores.
struct Transfer {
  enum class Curve : uint8_t {
    kLinear,
    /// IEC 61966-2-1.
    kSrgb,
    kGamma,
    /// Digital cinema: a gamma of 2.6, with white at 48 of 52.37 nits (SMPTE ST 428-1).
    kDcdm,
    /// SMPTE ST 2084, with 100 nits as 1.
    kPq,
    /// ITU-R BT.2100 on a display of 1,000 nits, with 100 nits as 1, channel by channel.
    kHlg,
    /// Kodak's printing density, with black at code 95 and white at 685.
    kCineon,
  };
  Curve curve = Curve::kLinear;
  float gamma = 1;

  bool operator==(const Transfer&) const = default;
  bool is_linear() const { return curve == Curve::kLinear; }
  float decode(float stored) const;
  float encode(float linear) const;
  /// The same for premultiplied planes. `alpha` may be empty.
  Plane decoded(const Plane& stored, const Plane& alpha) const;
  Plane encoded(const Plane& linear, const Plane& alpha) const;
};

float linear_from_srgb(float encoded);

}  // namespace ssfx

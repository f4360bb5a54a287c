#include "lib/image/transfer.h"

#include "lib/base/parallel.h"

namespace ssfx {

namespace {

constexpr double kPqM1 = 2610.0 / 16384, kPqM2 = 2523.0 / 32;
constexpr double kPqC1 = 3424.0 / 4096, kPqC2 = 2413.0 / 128, kPqC3 = 2392.0 / 128;
constexpr double kHlgA = 0.17883277, kHlgB = 0.28466892, kHlgC = 0.55991073;
constexpr double kDcdmPeak = 52.37 / 48;
/// Decades of exposure over the whole range of codes: a density of 0.002 each, at a gamma of 0.6.
constexpr double kCineonSlope = 1023 * 0.002 / 0.6, kCineonWhite = 685.0 / 1023;

double cineon_black() { return std::pow(10, (95.0 / 1023 - kCineonWhite) * kCineonSlope); }

/// Curves are mirrored, so that colours outside the gamut come back as they were.
float mirrored(double size, float sign) { return std::copysign(static_cast<float>(size), sign); }

Plane through(const Transfer& transfer, float (Transfer::*curve)(float) const, const Plane& plane,
              const Plane& alpha) {
  if (transfer.is_linear()) return plane;
  return plane_of(plane.bounds(), [&](int x, int y) {
    const float coverage = alpha && alpha.at(x, y) > 1e-20F ? alpha.at(x, y) : 1;
    return (transfer.*curve)(plane.at(x, y) / coverage) * coverage;
  });
}

}  // namespace

float linear_from_srgb(float encoded) {
  return encoded <= 0.04045F ? encoded / 12.92F : std::pow((encoded + 0.055F) / 1.055F, 2.4F);
}

float Transfer::decode(float stored) const {
  const double v = std::abs(stored);
  switch (curve) {
    case Curve::kLinear:
      break;
    case Curve::kSrgb:
      return mirrored(linear_from_srgb(std::abs(stored)), stored);
    case Curve::kGamma:
      return mirrored(std::pow(v, gamma), stored);
    case Curve::kDcdm:
      return mirrored(kDcdmPeak * std::pow(v, 2.6), stored);
    case Curve::kPq: {
      const double root = std::pow(std::min(v, 1.5), 1 / kPqM2);
      return mirrored(
          100 * std::pow(std::max(root - kPqC1, 0.0) / (kPqC2 - kPqC3 * root), 1 / kPqM1), stored);
    }
    case Curve::kHlg:
      return mirrored(
          10 * std::pow(v <= 0.5 ? v * v / 3
                                 : (std::exp((std::min(v, 4.0) - kHlgC) / kHlgA) + kHlgB) / 12,
                        1.2),
          stored);
    case Curve::kCineon:
      return static_cast<float>(
          (std::pow(10, (std::min(stored, 4.0F) - kCineonWhite) * kCineonSlope) - cineon_black()) /
          (1 - cineon_black()));
  }
  return stored;
}

float Transfer::encode(float linear) const {
  const double v = std::abs(linear);
  switch (curve) {
    case Curve::kLinear:
      break;
    case Curve::kSrgb:
      return mirrored(v <= 0.0031308 ? 12.92 * v : 1.055 * std::pow(v, 1 / 2.4) - 0.055, linear);
    case Curve::kGamma:
      return mirrored(std::pow(v, 1 / gamma), linear);
    case Curve::kDcdm:
      return mirrored(std::pow(v / kDcdmPeak, 1 / 2.6), linear);
    case Curve::kPq: {
      const double power = std::pow(v / 100, kPqM1);
      return mirrored(std::pow((kPqC1 + kPqC2 * power) / (1 + kPqC3 * power), kPqM2), linear);
    }
    case Curve::kHlg: {
      const double scene = std::pow(v / 10, 1 / 1.2);
      return mirrored(
          scene <= 1.0 / 12 ? std::sqrt(3 * scene) : kHlgA * std::log(12 * scene - kHlgB) + kHlgC,
          linear);
    }
    case Curve::kCineon:
      return static_cast<float>(kCineonWhite +
                                std::log10(std::max(std::lerp(cineon_black(), 1.0, linear), 1e-4)) /
                                    kCineonSlope);
  }
  return linear;
}

Plane Transfer::decoded(const Plane& stored, const Plane& alpha) const {
  return through(*this, &Transfer::decode, stored, alpha);
}

Plane Transfer::encoded(const Plane& linear, const Plane& alpha) const {
  return through(*this, &Transfer::encode, linear, alpha);
}

}  // namespace ssfx

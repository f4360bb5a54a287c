#include "filters/lens/aperture.h"

namespace ssfx {
namespace {

constexpr float kSmall = 3;

/// How much of the pixel at (dx, dy) the aperture covers.
float coverage(const Aperture& aperture, float radius, int dx, int dy) {
  const Vec2 p{static_cast<float>(dx), static_cast<float>(dy) / aperture.pixel_aspect};
  const float size = std::abs(radius);
  if (aperture.blades < 3 || size < 1.5F) return saturate(size + 0.5F - length(p));
  const float sector = 2 * kPi / static_cast<float>(aperture.blades);
  const float from_corner = std::atan2(p.x, p.y) - aperture.rotation + (radius < 0 ? kPi : 0);
  const float from_side = std::remainder(from_corner - sector / 2, sector);
  return saturate(size * std::cos(sector / 2) + 0.5F - length(p) * std::cos(from_side));
}

/// The radius whose pixels spread light as far as the true disc does. The picture has been through
/// a pixel filter already, and must not pay for a second.
float radius_to_draw(float radius) {
  // A third is for the kernel's own soft rim, and the rest for fading from slice to slice.
  if (radius >= kSmall) return std::sqrt(square(radius) - std::min(radius / 3, 2.0F));
  float low = 0.5F;
  float high = kSmall + 1;
  for (int round = 0; round < 16 && radius > 0; ++round) {
    const float middle = (low + high) / 2;
    float total = 0;
    float moment = 0;
    for (int i = 0; i < 81; ++i) {
      const float weight = coverage({}, middle, i % 9 - 4, i / 9 - 4);
      total += weight;
      moment += weight * square(static_cast<float>(i % 9 - 4));
    }
    (moment / total > square(radius) / 4 ? high : low) = middle;
  }
  return low;
}

}  // namespace

ApertureKernel::ApertureKernel(const Aperture& aperture, float radius)
    : on_sums(std::abs(radius) >= kSmall) {
  const float drawn = std::copysign(radius_to_draw(std::abs(radius)), radius);
  reach_x = ceil_int(std::abs(drawn) * (aperture.blades < 3 ? 1 : 1.01F) +
                     (aperture.blades < 3 ? -0.5F : 0.5F));
  reach_y = ceil_int(static_cast<float>(reach_x + 1) * aperture.pixel_aspect) - (on_sums ? 0 : 1);
  double total = 0;
  for (int dx = -reach_x; dx <= reach_x; ++dx) {
    float below = 0;
    for (int dy = reach_y; dy >= -reach_y; --dy) {
      const float cover = on_sums && dy == -reach_y ? 0 : coverage(aperture, drawn, dx, dy);
      const float value = on_sums ? cover - below : cover;
      if (value != 0) weights.push_back({dx, dy, value});
      total += cover;
      below = cover;
    }
  }
  for (Weight& weight : weights) weight.value = static_cast<float>(weight.value / total);
}

}  // namespace ssfx

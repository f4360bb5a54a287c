#include "filters/lens/aperture.h"

namespace ssfx {
namespace {

constexpr float kSmall = 3;

/// The mean of the image over a pixel, when its longer side spans the aperture.
float through_image(const Aperture& aperture, float radius, Vec2 p) {
  constexpr int kSamples = 4;
  const Plane& image = aperture.image;
  const Vec2 half =
      Vec2{static_cast<float>(image.width()), static_cast<float>(image.height())} * 0.5F;
  const Vec2 turn = Vec2{std::cos(aperture.rotation), std::sin(aperture.rotation)} *
                    (std::max(half.x, half.y) / radius);
  float sum = 0;
  for (int i = 0; i < kSamples * kSamples; ++i) {
    const auto within = [](int step) {
      return (static_cast<float>(step) + 0.5F) / kSamples - 0.5F;
    };
    const Vec2 q = p + Vec2{within(i % kSamples) * aperture.squeeze, within(i / kSamples)};
    const int x = floor_int(half.x + q.x * turn.x - q.y * turn.y);
    const int y = floor_int(half.y + q.x * turn.y + q.y * turn.x);
    sum += image.bounds().contains(x, y) ? image.at(x, y) : 0;
  }
  return sum / (kSamples * kSamples);
}

/// How much of the pixel at (dx, dy) the aperture covers.
float coverage(const Aperture& aperture, float radius, int dx, int dy) {
  const Vec2 p{static_cast<float>(dx) * aperture.squeeze,
               static_cast<float>(dy) / aperture.pixel_aspect};
  const float size = std::abs(radius);
  if (aperture.image && size >= 1.5F) return through_image(aperture, radius, p);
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

ApertureKernel::ApertureKernel(const Aperture& aperture, float radius, Vec2 place, Vec2 step)
    : on_sums(std::abs(radius) >= kSmall) {
  const float drawn = std::copysign(radius_to_draw(std::abs(radius)), radius);
  const float stretch =
      aperture.image ? std::abs(std::cos(aperture.rotation)) + std::abs(std::sin(aperture.rotation))
                     : 1.01F;
  const int reach =
      ceil_int(aperture.blades < 3 && !aperture.image ? std::abs(drawn) - 0.5F
                                                      : std::abs(drawn) * stretch + 0.5F);
  reach_x =
      aperture.squeeze == 1 ? reach : ceil_int(static_cast<float>(reach + 1) / aperture.squeeze);
  reach_y = ceil_int(static_cast<float>(reach + 1) * aperture.pixel_aspect) - (on_sums ? 0 : 1);
  // A cat's eye is what two discs share, each moved aside along the way to the centre.
  // It is taken halfway between the two pixels, so that each gives as much light as it gets.
  const auto passed = [&](int dx, int dy) {
    const float cover = coverage(aperture, drawn, dx, dy);
    if (step == Vec2{}) return cover;
    const Vec2 middle =
        place + Vec2{static_cast<float>(dx) * step.x, static_cast<float>(dy) * step.y} * 0.5F;
    const Vec2 aside =
        middle * (aperture.cat_eye * std::abs(drawn) / std::max(1.0F, length(middle)));
    const Vec2 p{static_cast<float>(dx) * aperture.squeeze,
                 static_cast<float>(dy) / aperture.pixel_aspect};
    return std::min(
        cover, saturate(std::abs(drawn) + 0.5F - std::max(length(p - aside), length(p + aside))));
  };
  double total = 0;
  for (int dx = -reach_x; dx <= reach_x; ++dx) {
    float below = 0;
    for (int dy = reach_y; dy >= -reach_y; --dy) {
      const float cover = on_sums && dy == -reach_y ? 0 : passed(dx, dy);
      const float value = on_sums ? cover - below : cover;
      if (value != 0) weights.push_back({dx, dy, value});
      total += cover;
      below = cover;
    }
  }
  if (total < 1e-3) {  // Nothing of so fine an image is left at this size.
    weights = {{0, 0, 1}, {0, -1, on_sums ? -1.0F : 0.0F}};
    weights.resize(on_sums ? 2 : 1);
    return;
  }
  for (Weight& weight : weights) weight.value = static_cast<float>(weight.value / total);
}

}  // namespace ssfx

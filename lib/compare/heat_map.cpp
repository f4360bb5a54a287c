#include "lib/compare/heat_map.h"

#include <span>

#include "lib/base/parallel.h"
#include "lib/image/transfer.h"

namespace ssfx {

namespace {

/// `place` runs from black at -1, through blue at 0, to white at 4.
Vec3 heat_color(float place) {
  constexpr Vec3 kStops[] = {{0, 0, 0},       {0.1F, 0.2F, 0.7F}, {0.65F, 0.15F, 0.55F},
                             {1, 0.3F, 0.1F}, {1, 0.85F, 0.2F},   {1, 1, 1}};
  const int below = std::min(floor_int(place), 3);
  return lerp(kStops[below + 1], kStops[below + 2], place - static_cast<float>(below));
}

ColorPlanes painted(const Plane& errors, FunctionRef<Vec3(float)> color_of) {
  ColorPlanes heat = make_planes<4>(errors.width(), errors.height());
  for_each_row(errors.height(), [&](int y) {
    for (int x = 0; x < errors.width(); ++x) {
      const Vec3 shown = color_of(errors.at(x, y));
      set_pixel(
          heat, x, y,
          {linear_from_srgb(shown.x), linear_from_srgb(shown.y), linear_from_srgb(shown.z), 1});
    }
  });
  return heat;
}

}  // namespace

ColorPlanes heat_map(const Plane& errors, double tolerance) {
  float most = 0;
  for (int y = 0; y < errors.height(); ++y) {
    for (const float error : std::span(errors.row(y), errors.width()))
      most = error < kInfinity ? std::max(most, error) : most;
  }
  const float least = std::max({static_cast<float>(tolerance), most / 1000, 1e-30F});
  return painted(errors, [&](float error) {
    if (error == kInfinity) return Vec3{1, 0, 1};
    return error > tolerance
               ? heat_color(4 * saturate(std::log(error / least) / std::log(most / least)))
               : Vec3{};
  });
}

ColorPlanes flip_map(const Plane& errors) {
  return painted(errors, [](float error) { return heat_color(5 * saturate(error) - 1); });
}

}  // namespace ssfx

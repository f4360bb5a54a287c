// Asks a sample of a pass what its conventions are.
#pragma once

#include <vector>

#include "lib/base/plane.h"

namespace ssfx {

inline Planes<3> first_three(const std::vector<Plane>& planes) {
  return {planes[0], planes[1], planes[2]};
}

/// Calls `visit(pixel, value)` for a few thousand pixels that hold a vector.
template <class Visit>
void for_sampled_vectors(const Planes<3>& vectors, const Visit& visit) {
  const int step = 1 + std::min(vectors[0].width(), vectors[0].height()) / 64;
  for (int y = step / 2; y < vectors[0].height(); y += step) {
    for (int x = step / 2; x < vectors[0].width(); x += step) {
      const Vec3 value = vec3_at(vectors, x, y);
      if (length(value) > 0 && length(value) < 1e9F) {
        visit(Vec2{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F}, value);
      }
    }
  }
}

/// 1 if most of the vectors have a positive z, else -1.
inline float usual_z_sign(const Planes<3>& vectors, float bias) {
  int balance = 0;
  for_sampled_vectors(vectors, [&](Vec2, Vec3 value) { balance += value.z + bias > 0 ? 1 : -1; });
  return balance > 0 ? 1 : -1;
}

}  // namespace ssfx

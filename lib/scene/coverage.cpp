#include "lib/scene/coverage.h"

#include <optional>

#include "lib/base/statistics.h"

namespace ssfx {
namespace {

constexpr float kCovered = 0.999F;

struct Point {
  int x = 0, y = 0;
};

Vec3 value_at(const std::vector<Plane>& pass, Point p) {
  const auto component = [&](size_t i) { return i < pass.size() ? pass[i].at(p.x, p.y) : 0; };
  return {component(0), component(1), component(2)};
}

std::optional<Point> covered_neighbour(const Plane& alpha, Point p) {
  constexpr Point kNearestFirst[] = {{1, 0},  {-1, 0},  {0, 1}, {0, -1}, {1, 1}, {-1, 1},
                                     {1, -1}, {-1, -1}, {2, 0}, {-2, 0}, {0, 2}, {0, -2}};
  for (const Point step : kNearestFirst) {
    const Point q{p.x + step.x, p.y + step.y};
    if (alpha.bounds().contains(q.x, q.y) && alpha.at(q.x, q.y) >= kCovered) return q;
  }
  return std::nullopt;
}

}  // namespace

bool undo_coverage(std::vector<Plane>& pass, const Plane& alpha) {
  std::vector<Point> partial;
  std::vector<float> as_stored;
  std::vector<float> divided;
  for (int y = 0; y < alpha.height(); ++y) {
    for (int x = 0; x < alpha.width(); ++x) {
      const float share = alpha.at(x, y);
      if (!(share > 0 && share < kCovered)) continue;
      const Vec3 value = value_at(pass, {x, y});
      if (!(length(value) > 0 && length(value) < 1e9F)) continue;
      partial.push_back({x, y});
      const auto neighbour = covered_neighbour(alpha, {x, y});
      if (!neighbour || share < 0.05F || share > 0.9F) continue;
      const Vec3 expected = value_at(pass, *neighbour);
      if (!(length(expected) > 0 && length(expected) < 1e9F)) continue;
      as_stored.push_back(length(value - expected) / length(expected));
      divided.push_back(length(value / share - expected) / length(expected));
    }
  }
  if (!(quantile(divided, 0.5F) < quantile(as_stored, 0.5F))) return false;

  // Karma weights by another filter than alpha's. Division then leaves noise, and the surface next
  // door is the better guess.
  const bool exact = quantile(divided, 0.5F) < 0.03F;
  for (Plane& plane : pass) plane = plane.clone();
  for (const Point p : partial) {
    const auto donor = exact ? std::nullopt : covered_neighbour(alpha, p);
    for (Plane& plane : pass) {
      plane.at(p.x, p.y) =
          donor ? plane.at(donor->x, donor->y) : plane.at(p.x, p.y) / alpha.at(p.x, p.y);
    }
  }
  return true;
}

}  // namespace ssfx

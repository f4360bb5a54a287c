#include "lib/scene/coverage.h"

#include <optional>
#include <tuple>

#include "lib/base/parallel.h"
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

/// No pixel filter in use reaches further.
constexpr int kWidestRim = 7;

/// What the background holds: 0, a huge depth, or one number in all three of a position's channels.
Vec3 background_mark(const std::vector<Plane>& pass) {
  const Box bounds = pass[0].bounds();
  for (int y = 0; y < bounds.height; y += 1 + bounds.height / 16) {
    for (int x = 0; x + 1 < bounds.width; x += 1 + bounds.width / 16) {
      const Vec3 value = value_at(pass, {x, y});
      const bool is_mark = pass.size() == 1 ? value.x >= 1e9F : value == grey(value.x);
      if (is_mark && std::abs(value.x) < 1e18F && value == value_at(pass, {x + 1, y})) return value;
    }
  }
  return {};
}

/// How many pixels in from the background the values lean toward its mark, on a sample of the rows
/// and columns. A surface that curves away or recedes does not do so on the whole, or not as much.
int rim_width(const std::vector<Plane>& pass, Vec3 mark) {
  constexpr int kInside = kWidestRim + 1;
  const Box bounds = pass[0].bounds();
  std::array<std::vector<float>, kWidestRim> leans;
  const auto measure = [&](Point edge, Point step) {
    const auto at = [&](int i) {
      return value_at(pass, {edge.x + i * step.x, edge.y + i * step.y});
    };
    if (!bounds.contains(edge.x + kInside * step.x, edge.y + kInside * step.y)) return;
    for (int i = 0; i <= kInside; ++i) {
      if (at(i) == mark || !std::isfinite(length(at(i)))) return;
    }
    const Vec3 toward = normalize(mark - at(kInside)) / length(at(kInside));
    for (int i = 0; i < kWidestRim && std::isfinite(length(toward)); ++i)
      leans[i].push_back(dot(at(i) - at(kInside), toward));
  };
  const auto scan = [&](Point p, Point step) {
    for (bool was_mark = value_at(pass, p) == mark; bounds.contains(p.x + step.x, p.y + step.y);) {
      const Point before = std::exchange(p, {p.x + step.x, p.y + step.y});
      const bool is_mark = value_at(pass, p) == mark;
      if (std::exchange(was_mark, is_mark) == is_mark) continue;
      measure(is_mark ? before : p, is_mark ? Point{-step.x, -step.y} : step);
    }
  };
  for (int y = 0; y < bounds.height; y += 1 + bounds.height / 48) scan({0, y}, {1, 0});
  for (int x = 0; x < bounds.width; x += 1 + bounds.width / 24) scan({x, 0}, {0, 1});
  const float least_lean = mark == Vec3{} ? 0.2F : 100;
  if (leans[0].size() < 8 || quantile(leans[0], 0.4F) < least_lean) return 0;
  int width = 1;
  while (width < kWidestRim && quantile(leans[width], 0.5F) > 0.005F) ++width;
  return std::min(width + 1, kWidestRim);
}

}  // namespace

bool undo_blending(std::vector<Plane>& pass, Rim rim) {
  const Vec3 mark = background_mark(pass);
  const int width = rim_width(pass, mark);
  if (width == 0) return false;
  const Box bounds = pass[0].bounds();
  const auto for_neighbours = [&](int x, int y, int reach, const auto& visit) {
    const Box around = intersection(bounds, Box{x, y, 1, 1}.grown(reach, reach));
    for (int i = 0; i < around.width * around.height; ++i)
      visit(Point{around.x + i % around.width, around.y + i / around.width});
  };
  // Each pixel's distance from the background, up to one past the rim.
  Plane rings = plane_of(bounds, [&](int x, int y) {
    return value_at(pass, {x, y}) == mark ? 0 : width + 1;
  });
  for (int round = 0; round < width; ++round) {
    rings = plane_of(bounds, [&](int x, int y) {
      float least = rings.at(x, y);
      if (least > 0)
        for_neighbours(x, y, 1, [&](Point q) { least = std::min(least, rings.at(q.x, q.y) + 1); });
      return least;
    });
  }
  const std::vector<Plane> blended = pass;
  for (Plane& plane : pass) plane = plane.clone();
  for (int ring = width; ring > 0 && rim == Rim::kFilled; --ring) {
    for_each_row(bounds.height, [&](int y) {
      for (int x = 0; x < bounds.width; ++x) {
        if (rings.at(x, y) != static_cast<float>(ring)) continue;
        // The purest value further in. Something too thin to have one keeps its own.
        Point donor{x, y};
        float purest = -1;
        for (int reach = 1; reach <= 3 && purest < 0; ++reach) {
          for_neighbours(x, y, reach, [&](Point q) {
            if (rings.at(q.x, q.y) <= rings.at(x, y)) return;
            if (const float purity = length(value_at(pass, q) - mark); purity > purest)
              std::tie(donor, purest) = std::pair(q, purity);
          });
        }
        for (Plane& plane : pass) plane.at(x, y) = plane.at(donor.x, donor.y);
      }
    });
  }
  for_each_row(bounds.height, [&](int y) {
    for (int x = 0; x < bounds.width; ++x) {
      if (rings.at(x, y) > static_cast<float>(width)) continue;
      const bool covers_half =
          2 * length(value_at(blended, {x, y}) - mark) > length(value_at(pass, {x, y}) - mark);
      for (Plane& plane : pass)
        plane.at(x, y) = covers_half && rim == Rim::kFilled ? plane.at(x, y) : 0;
    }
  });
  return true;
}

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

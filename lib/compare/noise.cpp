// If two renders differ only by their seed, each pixel's difference is as likely to be positive as
// negative, whatever its noise is like. Then over any window, the sum of the differences over the
// root of the sum of their squares has tails that are no heavier than a normal distribution's
// (Efron 1969, "Student's t-Test under Symmetry Conditions"): with fireflies, and where there is no
// noise.
//
// That finds a change of one sign. An edge that has moved has both, so the same test is also put to
// the products of neighbouring differences.
#include "lib/compare/noise.h"

#include <map>

#include "lib/base/parallel.h"

namespace ssfx {

namespace {

/// The share of pairs with nothing but noise that may fail, at most.
constexpr double kFalseAlarms = 1e-3;
/// A smaller change in the log of the light may be rounding, as a half's is.
constexpr float kLeastChange = 0.002F;
/// Samplers and filters tie neighbours' noise together a little. A change does so far more.
constexpr double kLeastCoherence = 0.3;
constexpr int kCell = 4;

/// Red, green, blue and alpha; two chroma channels, in which most noise cancels; and coherence.
enum Statistic : uint8_t { kRedGreen = 4, kBlueGreen, kCoherence, kStatistics };

struct Sums {
  double values[kStatistics] = {}, squares[kStatistics] = {};
  /// What the coherence would be if all differences were alike.
  double energy = 0;

  void add(const Sums& other, double sign = 1) {
    for (int i = 0; i < kStatistics; ++i) {
      values[i] += sign * other.values[i];
      squares[i] += sign * other.squares[i];
    }
    energy += sign * other.energy;
  }
};

/// Keeps the sign, and lets no firefly outvote its neighbours. Rounding counts for little.
float tamed(float difference) {
  return difference / std::sqrt(std::abs(difference) + 2 * kLeastChange);
}

/// The logs of the ratios of the light, so that shadows count as much as highlights.
ColorPlanes differences(const ColorPlanes& expected, const ColorPlanes& actual) {
  const Box bounds = expected[0].bounds();
  const auto light = [](const Plane& plane, int x, int y) {
    return plane.at(x, y) > 0 ? std::min(plane.at(x, y), 1e15F) : 0;
  };
  double level = 0;
  for (int y = 0; y < bounds.height; ++y) {
    for (int x = 0; x < bounds.width; x += kCell)
      level += std::min(light(expected[1], x, y) + light(actual[1], x, y), 2.0F);
  }
  const auto dark = static_cast<float>(0.01 * level * kCell / bounds.width / bounds.height + 1e-6);
  ColorPlanes result;
  for (size_t i = 0; i < result.size(); ++i) {
    result[i] = plane_of(bounds, [&, floor = i == 3 ? 0.5F : dark](int x, int y) {
      return std::log((light(actual[i], x, y) + floor) / (light(expected[i], x, y) + floor));
    });
  }
  return result;
}

/// How much the variance of a sum grows because the pixel filter spread each sample over touching
/// pixels. A change ties pixels together at a distance of 3 too, so that part is left out.
double filter_inflation(const Plane& difference) {
  const auto correlation = [&](int dx, int dy) {
    double agree = 0;
    double count = 1e-9;
    for (int y = 0; y + dy < difference.height(); y += 1 + difference.height() / 512) {
      for (int x = 0; x + dx < difference.width(); ++x) {
        const float product = difference.at(x, y) * difference.at(x + dx, y + dy);
        agree += product > 0 ? 1 : product < 0 ? -1 : 0;
        count += product != 0 ? 1 : 0;
      }
    }
    return std::sin(std::numbers::pi / 2 * agree / count);  // From that of the signs (Sheppard).
  };
  const auto along = [&](int dx, int dy) {
    return 1 + 2 * std::clamp(correlation(dx, dy) - correlation(3 * dx, 3 * dy), 0.0, 0.5);
  };
  return along(1, 0) * along(0, 1);
}

/// The sums over all cells above and to the left of each corner.
class SummedArea {
 public:
  explicit SummedArea(const ColorPlanes& d)
      : columns_(ceil_div(d[0].width(), kCell)),
        rows_(ceil_div(d[0].height(), kCell)),
        sums_(static_cast<size_t>(columns_ + 1) * (rows_ + 1)) {
    const auto tamed_plane = [&](size_t i) {
      return plane_of(d[i].bounds(), [&](int x, int y) { return tamed(d[i].at(x, y)); });
    };
    const ColorPlanes t{tamed_plane(0), tamed_plane(1), tamed_plane(2), tamed_plane(3)};
    for_each_strip(d[0].height(), kCell, [&](int top, int bottom) {
      for (int y = top; y < bottom; ++y) {
        for (int x = 0; x < d[0].width(); ++x)
          add_pixel(d, t, x, y, at(x / kCell + 1, top / kCell + 1));
      }
      for (int x = 1; x <= columns_; ++x) at(x, top / kCell + 1).add(at(x - 1, top / kCell + 1));
    });
    for (int y = 1; y <= rows_; ++y) {
      for (int x = 1; x <= columns_; ++x) at(x, y).add(at(x, y - 1));
    }
  }

  Box cells() const { return {0, 0, columns_, rows_}; }

  Sums over(Box cells) {
    Sums sums = at(cells.right(), cells.bottom());
    sums.add(at(cells.x, cells.bottom()), -1);
    sums.add(at(cells.right(), cells.y), -1);
    sums.add(at(cells.x, cells.y));
    return sums;
  }

 private:
  Sums& at(int x, int y) { return sums_[static_cast<size_t>(y) * (columns_ + 1) + x]; }

  static void add_pixel(const ColorPlanes& d, const ColorPlanes& t, int x, int y, Sums& cell) {
    const Pixel own = pixel_at(t, x, y);
    // Neighbours that share no sample with it, and only earlier ones, so that no pair counts twice.
    float coherence = 0;
    for (const auto& [dx, dy] : {std::pair{-2, 0}, {-2, -2}, {0, -2}, {2, -2}}) {
      if (t[0].bounds().contains(x + dx, y + dy))
        coherence += dot(own, pixel_at(t, x + dx, y + dy));
    }
    const float values[kStatistics] = {own.r,
                                       own.g,
                                       own.b,
                                       own.a,
                                       tamed(d[0].at(x, y) - d[1].at(x, y)),
                                       tamed(d[2].at(x, y) - d[1].at(x, y)),
                                       tamed(coherence)};
    for (int i = 0; i < kStatistics; ++i) {
      cell.values[i] += values[i];
      cell.squares[i] += square(values[i]);
    }
    cell.energy += tamed(4 * dot(own, own));
  }

  int columns_, rows_;
  std::vector<Sums> sums_;
};

double score_of(const Sums& sums, double pixels) {
  double best = 0;
  for (int i = 0; i < kStatistics; ++i) {
    const double sum = i == kCoherence ? sums.values[i] : std::abs(sums.values[i]);
    const double least = i == kCoherence ? std::max(kLeastCoherence * sums.energy, 0.02 * pixels)
                                         : tamed(kLeastChange) * pixels;
    if (sum > least) best = std::max(best, sum / std::sqrt(sums.squares[i]));
  }
  return best;
}

}  // namespace

NoiseVerdict judge_noise(const ColorPlanes& expected, const ColorPlanes& actual) {
  const ColorPlanes difference = differences(expected, actual);
  const double deviation = std::sqrt(filter_inflation(difference[1]));
  SummedArea table(difference);
  const Box cells = table.cells();
  const auto for_each_window = [&](int side, const auto& visit) {
    const int step = std::max(side / 4, 1);
    for (int y = 0; y == 0 || y + side - step < cells.height; y += step) {
      for (int x = 0; x == 0 || x + side - step < cells.width; x += step) {
        const Box pixels =
            intersection(expected[0].bounds(), {x * kCell, y * kCell, side * kCell, side * kCell});
        const Sums sums = table.over(intersection(cells, {x, y, side, side}));
        visit(pixels,
              static_cast<float>(score_of(sums, 1.0 * pixels.width * pixels.height) / deviation));
      }
    }
  };
  NoiseVerdict verdict;
  double tests = 0;
  std::map<int, float> best_by_side;
  for (int side = 2; side < 4 * std::max(cells.width, cells.height); side = side * 3 / 2) {
    for_each_window(side, [&](Box /*pixels*/, float score) {
      best_by_side[side] = std::max(best_by_side[side], score);
      verdict.score = std::max(verdict.score, score);
      tests += 2 * kStatistics;
    });
  }
  // Where `tests` tails of the normal distribution hold kFalseAlarms between them.
  const double bound = std::sqrt(2 * std::log(tests / kFalseAlarms));
  verdict.limit = static_cast<float>(
      std::sqrt(bound * bound - 2 * std::log(bound * std::sqrt(2 * std::numbers::pi))));
  if (!verdict.is_change()) return verdict;
  // The smallest windows that show it well say best where it is.
  const auto [side, best] = *std::ranges::find_if(best_by_side, [&](const auto& entry) {
    return entry.second >= std::max(verdict.limit, 0.5F * verdict.score);
  });
  for_each_window(side, [&, least = std::max(verdict.limit, 0.8F * best)](Box pixels, float score) {
    if (score >= least) verdict.where = hull(verdict.where, pixels);
  });
  return verdict;
}

}  // namespace ssfx

#include "tests/unit/support.h"

namespace ssfx::testing {
namespace {

double mapped(const std::string& options, float value, float alpha = 1) {
  return after("tonemap " + options, grey_frame(Plane(1, 1, value), {{"A", Plane(1, 1, alpha)}}))[1]
      .at(0, 0);
}

TEST_CASE("the curves give their published values") {
  struct Row {
    std::string curve;
    double at_middle_grey, at_white, tolerance;
  };
  on_each_target([] {
    for (const Row& row : {Row{"aces", 0.2669, 0.8038, 1e-4},
                           {"gt", 0.1790, 0.8278, 1e-4},
                           {"aces-hill", 0.1056, 0.6191, 1e-4},
                           {"neutral", 0.1400, 0.8691, 1e-4},
                           {"agx", 0.215, 0.59, 5e-3},
                           {"reinhard", 0.18 / 1.18, 0.5, 1e-6}}) {
      INFO(row.curve);
      CHECK(std::abs(mapped("--curve " + row.curve, 0.18F) - row.at_middle_grey) < row.tolerance);
      CHECK(std::abs(mapped("--exposure 2 --curve " + row.curve, 0.25F) - row.at_white) <
            row.tolerance);
    }
  });
}

TEST_CASE("gt follows Uchimura's formula with other parameters") {
  on_each_target([] {
    for (int i = 0; i < 40; ++i) {
      const double x = 0.003 * i * i;
      const double l0 = (2 - 0.3) * 0.25 / 1.2;
      const double t = std::min(x / 0.3, 1.0);
      const double expected =
          x < 0.3 + l0 ? std::lerp(0.3 * std::pow(x / 0.3, 1.6) + 0.01, 0.3 + 1.2 * (x - 0.3),
                                   t * t * (3 - 2 * t))
                       : 2 - (1.7 - 1.2 * l0) * std::exp(-1.2 * (x - 0.3 - l0) / (1.7 - 1.2 * l0));
      CHECK(std::abs(mapped("--curve gt --peak 2 --contrast 1.2 --linear-start 0.3 --linear-length "
                            "0.25 --toe 1.6 --pedestal 0.01",
                            static_cast<float>(x)) -
                     expected) < 2e-6);
    }
  });
}

TEST_CASE("a curve acts on colour over alpha, and on glow as it is") {
  CHECK(mapped("--curve reinhard", 0.25F, 0.25F) == doctest::Approx(0.125));
  CHECK(mapped("--curve reinhard", 1, 0) == doctest::Approx(0.5));
}

}  // namespace
}  // namespace ssfx::testing

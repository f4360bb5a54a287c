#include "tests/unit/support.h"

namespace ssfx::testing {
namespace {

TEST_CASE("edges --gradient is Sobel's and Roberts' length") {
  at_each_size([](Box size) {
    const Plane plane = random_plane(size, 9);
    const Plane sobel = nan_padded_plane(size, [&](int x, int y) {
      double across = 0;
      double down = 0;
      for (int i = -1; i <= 1; ++i) {
        across += (2.0 - std::abs(i)) * (plane.clamped(x + 1, y + i) - plane.clamped(x - 1, y + i));
        down += (2.0 - std::abs(i)) * (plane.clamped(x + i, y + 1) - plane.clamped(x + i, y - 1));
      }
      return std::hypot(across, down);
    });
    const Plane roberts = nan_padded_plane(size, [&](int x, int y) {
      return std::hypot(plane.clamped(x + 1, y + 1) - plane.at(x, y),
                        plane.clamped(x, y + 1) - plane.clamped(x + 1, y));
    });
    CHECK(greatest_difference(after("edges --gradient", grey_frame(plane))[0], sobel) < 1e-5);
    CHECK(greatest_difference(after("edges --gradient --source color", grey_frame(plane))[0],
                              sobel) < 1e-5);
    CHECK(greatest_difference(after("edges --gradient --operator roberts", grey_frame(plane))[0],
                              roberts) < 1e-5);
  });
}

TEST_CASE("a floor has no depth edge in any unit, and a step has one") {
  on_each_target([] {
    const Box size{0, 0, 41, 60};
    const Plane black(size.width, size.height, 0);
    for (const std::string chain : {"edges --only", "edges --only --operator roberts"}) {
      for (const double unit : {0.001, 1.0, 1000.0}) {
        INFO(chain, " ", unit);
        const auto floor = [&](int x, int y) { return unit * 100 / (0.01 + y + 0.02 * x); };
        CHECK(greatest_difference(
                  after(chain, grey_frame(black, {{"Z", nan_padded_plane(size, floor)}}))[0],
                  black) == 0);
        const Plane lines =
            after(chain, grey_frame(black, {{"Z", nan_padded_plane(size, [&](int x, int y) {
                                               return floor(x, y) * (x > 20 ? 1.3 : 1);
                                             })}}))[0];
        CHECK(lines.at(20, 30) > 0.9F);
        CHECK(lines.at(17, 30) + lines.at(24, 30) == 0);
      }
    }
  });
}

TEST_CASE("ripple samples where its formula says, and depth goes along") {
  at_each_size([](Box size) {
    const Plane plane = random_plane(size, 10);
    const Plane expected = nan_padded_plane(size, [&](int x, int y) {
      const double du = (x + 0.5) / size.width - 0.4;
      const double dv = (y + 0.5) / size.height - 0.5;
      const double r = std::hypot(du * size.width / size.height, dv);
      const double push = 0.1 * std::max(0.0, 1 - r) * std::sin(20 * (0.5 + 3 * r)) *
                          std::max(0.0, 1 - std::abs(0.25 - r) / 0.2);
      return bilinear(plane, x + 0.5 + du * push * size.width, y + 0.5 + dv * push * size.height);
    });
    CHECK(greatest_difference(after("ripple --center 0.4,0.5", grey_frame(plane))[0], expected) <
          1e-3);
    const Plane rows = nan_padded_plane(size, [](int, int y) { return y + 1; });
    CHECK(greatest_difference(after("ripple show --raw", grey_frame(rows, {{"Z", rows}}))[0],
                              after("ripple", grey_frame(rows))[0]) <= 0.501);
  });
}

}  // namespace
}  // namespace ssfx::testing

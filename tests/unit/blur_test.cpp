// Each blur against its slow, obvious version.
#include "tests/unit/support.h"

namespace ssfx::testing {
namespace {

Plane slow_gaussian(Plane plane, double sigma) {
  const int reach = static_cast<int>(7 * sigma) + 1;
  std::vector<double> weights;
  for (int i = -reach; i <= reach; ++i) weights.push_back(std::exp(-0.5 * i * i / (sigma * sigma)));
  for (const int across : {0, 1}) {
    plane = nan_padded_plane(plane.bounds(), [&](int x, int y) {
      double sum = 0;
      double total = 0;
      for (int i = -reach; i <= reach; ++i) {
        sum += weights[i + reach] * plane.clamped(x + i * across, y + i * (1 - across));
        total += weights[i + reach];
      }
      return sum / total;
    });
  }
  return plane;
}

Plane slow_dual(const Plane& plane, int levels, double offset) {
  if (levels == 0) return plane;
  const Box half{0, 0, ceil_div(plane.width(), 2), ceil_div(plane.height(), 2)};
  const auto around = [](const Plane& from, double x, double y, double dx, double dy) {
    return bilinear(from, x + dx, y + dy) + bilinear(from, x - dy, y + dx) +
           bilinear(from, x - dx, y - dy) + bilinear(from, x + dy, y - dx);
  };
  const Plane small =
      slow_dual(nan_padded_plane(half,
                                 [&](int x, int y) {
                                   return bilinear(plane, 2 * x + 1, 2 * y + 1) / 2 +
                                          around(plane, 2 * x + 1, 2 * y + 1, offset, offset) / 8;
                                 }),
                levels - 1, offset);
  return nan_padded_plane(plane.bounds(), [&](int x, int y) {
    const double u = (x + 0.5) / 2;
    const double v = (y + 0.5) / 2;
    return around(small, u, v, offset, 0) / 12 + around(small, u, v, offset / 2, offset / 2) / 6;
  });
}

Plane highlight(Box size, double value) {
  return nan_padded_plane(
      size, [&](int x, int y) { return x == size.width / 2 && y == size.height / 2 ? value : 0; });
}

TEST_CASE("the Gaussian is within 0.2% of the true one's peak") {
  at_each_size([](Box size) {
    for (const double sigma : {0.3, 2.0, 3.7, 8.0, 90.0}) {
      CAPTURE(sigma);
      for (const Plane& plane : {random_plane(size, 3), highlight(size, 10000)}) {
        const Plane expected = slow_gaussian(plane, sigma);
        const Plane actual = after(fmt::format("blur --sigma {}", sigma), grey_frame(plane))[0];
        const double peak = greatest_difference(expected, Plane(size.width, size.height, 0));
        CHECK(greatest_difference(actual, expected) <= 0.002 * peak);
        CHECK(greatest_difference(actual, nan_padded_plane(size, [&](int x, int y) {
                                    return std::abs(actual.at(x, y));
                                  })) == 0);
      }
    }
  });
}

TEST_CASE("the dual blur takes its taps as defined") {
  at_each_size([](Box size) {
    const Plane plane = random_plane(size, 4);
    for (const auto& [levels, offset] : {std::pair{1, 1.0}, {3, 1.0}, {2, 0.4}, {9, 2.7}}) {
      const std::string chain = fmt::format("blur --levels {} --offset {}", levels, offset);
      INFO(chain);
      CHECK(greatest_difference(after(chain, grey_frame(plane))[3],
                                slow_dual(plane, levels, offset)) < 1e-5);
    }
  });
}

TEST_CASE("bloom adds the blur of what is over the threshold") {
  at_each_size([](Box size) {
    const Plane plane = random_plane(size, 5);
    const Plane glow = slow_dual(
        nan_padded_plane(
            size, [&](int x, int y) { return plane.at(x, y) * saturate(plane.at(x, y) - 0.4F); }),
        3, 1);
    CHECK(greatest_difference(
              after("bloom --threshold 0.4 --intensity 2 --tint 1,0.5,1", grey_frame(plane))[1],
              nan_padded_plane(
                  size, [&](int x, int y) { return plane.at(x, y) + glow.at(x, y); })) < 1e-5);
  });
}

TEST_CASE("downsample is the mean of each block") {
  at_each_size([](Box size) {
    const Plane plane = random_plane(size, 6);
    const Plane expected = nan_padded_plane(
        {0, 0, ceil_div(size.width, 3), ceil_div(size.height, 3)}, [&](int x, int y) {
          const Box block = intersection(size, {3 * x, 3 * y, 3, 3});
          double sum = 0;
          for (int i = 0; i < block.width * block.height; ++i)
            sum += plane.at(block.x + i % block.width, block.y + i / block.width);
          return sum / (block.width * block.height);
        });
    CHECK(greatest_difference(after("downsample --factor 3", grey_frame(plane))[2], expected) <
          1e-6);
  });
}

TEST_CASE("at one depth, the lens is a mean over a disc") {
  at_each_size([](Box size) {
    const Plane plane = slow_gaussian(random_plane(size, 7), 1.5);
    for (const double radius : {1.5, 6.0, 40.0, 150.0}) {
      CAPTURE(radius);
      constexpr int kSamples = 600;
      const Plane expected = nan_padded_plane(size, [&](int x, int y) {
        double sum = 0;
        for (int i = 0; i < kSamples; ++i) {  // A sunflower fills the disc evenly.
          const double r = radius * std::sqrt((i + 0.5) / kSamples);
          sum += bilinear(plane, x + 0.5 + r * std::cos(2.399963 * i),
                          y + 0.5 + r * std::sin(2.399963 * i));
        }
        return sum / kSamples;
      });
      Frame frame = grey_frame(plane, {{"Z", Plane(size.width, size.height, 4)}});
      CHECK(greatest_difference(
                after(fmt::format("dof --focus 2 --size {}", 2 * radius), std::move(frame))[3],
                expected) < 0.012);
    }
  });
}

TEST_CASE("when all moves alike, the shutter is a mean along a line") {
  on_each_target([] {
    const Box size{0, 0, 301, 150};
    const Plane plane = slow_gaussian(random_plane(size, 8), 1.5);
    const auto even = [&](float value) { return Plane(size.width, size.height, value); };
    const Plane actual = after(
        "motion-blur --shutter 0.5",
        grey_frame(plane, {{"Z", even(4)}, {"forward.u", even(30)}, {"forward.v", even(14)}}))[0];
    const Plane expected = nan_padded_plane(size, [&](int x, int y) -> double {
      if (!size.grown(-9, -9).contains(x, y)) return actual.at(x, y);
      double sum = 0;
      for (int i = -20; i < 20; ++i)
        sum += bilinear(plane, x + 0.5 + 15 * (i + 0.5) / 40, y + 0.5 - 7 * (i + 0.5) / 40);
      return sum / 40;
    });
    CHECK(greatest_difference(actual, expected) < 0.006);
  });
}

}  // namespace
}  // namespace ssfx::testing

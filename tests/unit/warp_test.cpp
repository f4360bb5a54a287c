#include "filters/warps/haze.h"
#include "tests/unit/support.h"

SSFX_SIMD_BEGIN

/// One row of the haze, and the same row of the noise that it stands for.
Planes<2> haze_and_noise(Box bounds, Box row, float to_cells) {
  const Vec2 middle{20, 11};
  const Vec3 origin{0.5F, 37.3F, 18.6F};
  Planes<2> rows{Plane(row.width, 1, 0), Plane(row.width, 1)};
  Haze(bounds, middle, {to_cells, to_cells}, origin, 3).add_to(rows[0].row(0), row, 1);
  for (int x = 0; x < row.width; x += kLanes) {
    const Floats2 cell = (pixel_centers(row.x + x, row.y) - middle) * to_cells;
    store(value_noise(Floats3{cell.x, cell.y, 0} + origin, 3) - 0.5F, rows[1].row(0) + x);
  }
  return rows;
}

SSFX_SIMD_END

SSFX_EXPORT(Planes<2>, haze_and_noise, (Box bounds, Box row, float to_cells),
            (bounds, row, to_cells))

#if HWY_ONCE
namespace ssfx::testing {
namespace {

TEST_CASE("haze is a slice of the noise, inside the frame and outside it") {
  on_each_target([] {
    const Box bounds{0, 0, 45, 30};
    for (const float to_cells : {0.04F, 0.3F, 1.0F, 2.0F}) {
      for (int y = -2; y < 32; ++y) {
        for (const Box row : {Box{0, y, 45, 1}, Box{3, y, 41, 1}, Box{-5, y, 60, 1}}) {
          const Planes<2> rows = ssfx::haze_and_noise(bounds, row, to_cells);
          CHECK(greatest_difference(rows[0], rows[1]) < 2e-5);
        }
      }
    }
  });
}

TEST_CASE("an offset map samples bilinearly, and moves passes by nearest") {
  at_each_size([](Box size) {
    const Plane plane = random_plane(size, 4);
    for (const double roughness : {0.0, 0.3, 9.0}) {  // Whole vectors move together, or no pixel.
      const auto offsets = [&](unsigned seed) {
        const Plane random = random_plane(size, seed);
        return nan_padded_plane(size, [&](int x, int y) {
          return 1.125 + std::round(4 * roughness * (2 * random.at(x, y) - 1)) / 4;
        });
      };
      const Plane u = offsets(5);
      const Plane v = offsets(6);
      const auto frame = [&] {
        return grey_frame(plane, {{"push.u", u}, {"push.v", v}, {"id.X", plane}});
      };
      const Plane smooth = nan_padded_plane(size, [&](int x, int y) {
        return bilinear(plane, x + 0.5 + u.at(x, y), y + 0.5 + v.at(x, y));
      });
      const Plane nearest = nan_padded_plane(size, [&](int x, int y) {
        return plane.clamped(x + floor_int(0.5F + u.at(x, y)), y + floor_int(0.5F + v.at(x, y)));
      });
      CHECK(greatest_difference(after("distort --map push", frame()),
                                {smooth, smooth, smooth, smooth}) < 1e-5);
      CHECK(greatest_difference(after("distort --map push show --what id --raw", frame())[0],
                                nearest) == 0);
    }
  });
}

TEST_CASE("a fringe is the mean over each third of the spectrum, and alpha the greatest of them") {
  on_each_target([] {
    const Box size{0, 0, 60, 45};
    const Plane plane = random_plane(size, 7);
    ColorPlanes expected;
    for (int channel = 0; channel < 3; ++channel) {
      expected[channel] = nan_padded_plane(size, [&](int x, int y) {
        double sum = 0;
        for (const double within : {1 / 6.0, 3 / 6.0, 5 / 6.0}) {
          const double zoom = 1 + (channel - 1.5 + within) * 3 / 37.5;
          sum += bilinear(plane, 30 + (x - 29.5) * zoom, 22.5 + (y - 22) * zoom);
        }
        return sum / 3;
      });
    }
    expected[3] = nan_padded_plane(size, [&](int x, int y) {
      return std::max({expected[0].at(x, y), expected[1].at(x, y), expected[2].at(x, y)});
    });
    CHECK(greatest_difference(after("distort --fringe 3", grey_frame(plane)), expected) < 1e-4);
  });
}

}  // namespace
}  // namespace ssfx::testing
#endif

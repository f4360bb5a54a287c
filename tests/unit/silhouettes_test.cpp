#include "lib/fragments/silhouettes.h"

#include "tests/unit/support.h"

namespace ssfx::testing {
namespace {

/// Each mixed pixel's share, near red and far offset. The others get -1.
ColorPlanes mixtures(Frame& frame, Box area, Box kept, const Divider& divider = {}) {
  const Box size = frame.bounds();
  ColorPlanes planes;
  for (Plane& plane : planes) plane = Plane(size.width, size.height, -1);
  for_each_mixed(guess_fragments(frame.color(), frame.depth(), area, false, divider),
                 [&](const MixedPixel& pixel) {
                   if (!kept.contains(pixel.x, pixel.y)) return;
                   set_pixel(planes, pixel.x, pixel.y,
                             {pixel.share(0), pixel.color(0).r, pixel.surround(1).g,
                              static_cast<float>(pixel.offset(1))});
                 });
  return planes;
}

TEST_CASE("a pixel is split the same way whichever area is searched") {
  on_each_target([] {
    Frame frame = scene_frame({0, 0, 150, 100});
    std::mt19937 dice(8);
    int with_silhouettes = 0;
    for (int round = 0; round < 40; ++round) {
      const auto below = [&](int most) { return static_cast<int>(dice() % most); };
      const Box area =
          intersection({below(110), below(70), 1 + below(90), 1 + below(90)}, frame.bounds());
      const ColorPlanes part = mixtures(frame, area, area);
      CHECK(greatest_difference(part, mixtures(frame, frame.bounds(), area)) == 0);
      with_silhouettes += part[0].is_uniform() ? 0 : 1;
    }
    CHECK(with_silhouettes > 20);
  });
}

TEST_CASE("a divider keeps the silhouettes that it comes near, and leaves their split as it is") {
  on_each_target([] {
    // Bars at depths 2, 4 and 8, and a divider that moves back from row to row.
    const Box size{0, 0, 75, 60};
    const auto bars = [](int x) { return 2 << (x / 7 % 3); };
    const auto divider_depth = [](int y) { return 0.13 + 0.2 * y; };
    Frame frame = grey_frame(random_plane(size, 3),
                             {{"Z", nan_padded_plane(size, [&](int x, int) { return bars(x); })}});
    const Divider divider{nan_padded_plane(size, [&](int, int y) { return divider_depth(y); }),
                          0.5F};
    divider.depth.extend_rows();
    const ColorPlanes all = mixtures(frame, size, size);
    ColorPlanes expected;
    for (size_t i = 0; i < all.size(); ++i) {
      expected[i] = nan_padded_plane(size, [&](int x, int y) {
        const int left = bars(std::max(x - 1, 0));
        const int right = bars(x + 1);
        const bool is_near = divider_depth(y + 1) > std::min(left, right) - 0.5 &&
                             divider_depth(y - 1) < std::max(left, right) + 0.5;
        return is_near ? all[i].at(x, y) : -1;
      });
    }
    CHECK((!expected[0].is_uniform() && greatest_difference(expected, all) > 0));
    CHECK(greatest_difference(mixtures(frame, size, size, divider), expected) == 0);
  });
}

TEST_CASE("a pixel that is too bright to split is left whole, and disturbs no later one") {
  on_each_target([] {
    const Box size{0, 0, 75, 30};
    const Plane bars = nan_padded_plane(size, [](int x, int) { return 2 << (x / 7 % 3); });
    Plane grey = random_plane(size, 3);
    Frame plain = grey_frame(grey, {{"Z", bars}});
    grey.at(14, 9) = 1e30F;
    Frame glaring = grey_frame(grey, {{"Z", bars}});
    CHECK(mixtures(plain, size, size)[0].at(14, 9) >= 0);
    CHECK(mixtures(glaring, size, size)[0].at(14, 9) == -1);
    for (const Box rest : {Box::between(17, 0, 75, 30), Box::between(0, 12, 75, 30)})
      CHECK(greatest_difference(mixtures(glaring, size, rest), mixtures(plain, size, rest)) == 0);
  });
}

TEST_CASE("the two parts of a pixel add up to it, and lie on their own surfaces") {
  on_each_target([] {
    Frame frame = scene_frame({0, 0, 67, 45});
    const Plane& depth = frame.depth();
    Plane wrong(67, 45, 0);
    Plane seen(67, 45, 0);
    for_each_mixed(guess_fragments(frame.color(), depth, frame.bounds()),
                   [&](const MixedPixel& pixel) {
                     const Pixel rest = pixel.color(0) * pixel.share(0) +
                                        pixel.color(1) * (1 - pixel.share(0)) -
                                        pixel_at(frame.color(), pixel.x, pixel.y);
                     const bool ordered = pixel.read(depth, 0) < pixel.read(depth, 1);
                     wrong.at(pixel.x, pixel.y) = dot(rest, rest) + (ordered ? 0.0F : 1.0F);
                     seen.at(pixel.x, pixel.y) = 1;
                   });
    CHECK(!seen.is_uniform());
    CHECK(greatest_difference(wrong, Plane(67, 45, 0)) < 1e-10);
  });
}

}  // namespace
}  // namespace ssfx::testing

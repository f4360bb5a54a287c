#include <Imath/half.h>

#include <bit>
#include <future>
#include <numeric>

#include "lib/exr/deflate.h"
#include "lib/exr/zip_predictor.h"
#include "lib/formats/picture.h"
#include "tests/unit/support.h"

namespace ssfx::testing {
namespace {

template <class To, class From>
std::vector<To> converted(const std::vector<From>& values) {
  const auto type = [](size_t size) { return size == 2 ? SampleType::kHalf : SampleType::kFloat; };
  std::vector<To> result(values.size());
  convert_samples(reinterpret_cast<const std::byte*>(values.data()), type(sizeof(From)),
                  reinterpret_cast<std::byte*>(result.data()), type(sizeof(To)),
                  static_cast<int>(values.size()));
  return result;
}

TEST_CASE("a picture follows the sRGB curve to a millionth, from true black to true white") {
  const Box size{0, 0, 4097, 1};
  const Plane light = nan_padded_plane(size, [](int x, int) { return std::pow(x / 4096.0, 3); });
  const Plane expected = nan_padded_plane(size, [&](int x, int) {
    const double value = light.at(x, 0);
    return value <= 0.0031308 ? 12.92 * value : 1.055 * std::pow(value, 1 / 2.4) - 0.055;
  });
  on_each_target([&] {
    ColorPlanes row = make_planes<4>(size.width, 1);
    picture_row({.color = {light, light, light, light}}, 0, {.straight_alpha = false}, row);
    CHECK(greatest_difference(row[0], expected) < 1e-6);
    CHECK(row[0].at(0, 0) == 0);
    CHECK(row[0].at(4096, 0) == 1);
  });
}

TEST_CASE("deflate gives the same bytes on any thread, and they inflate") {
  const auto streams = [] {
    std::vector<std::vector<std::byte>> all;
    for (unsigned seed = 0; seed < 3000; ++seed) {
      std::mt19937 engine(seed);
      std::vector<std::byte> plain(seed < 400 ? seed + 1 : 400);
      for (size_t i = 0; i < plain.size(); ++i)  // From 50 on, it repeats what began at 2.
        plain[i] = i < 50 ? static_cast<std::byte>(engine()) : plain[i - 48];
      std::vector<std::byte>& stream = all.emplace_back(1000);
      stream.resize(deflate(plain, stream));
      std::vector<std::byte> back(plain.size());
      CHECK((inflate(stream, back) && back == plain));
      std::vector<std::byte> too_small(stream.size() - 1);
      CHECK(deflate(plain, too_small) == 0);
    }
    return all;
  };
  const auto elsewhere = std::async(std::launch::async, streams).get();
  CHECK((streams() == elsewhere));
}

TEST_CASE("all 65,536 halves convert and round as Imath does it") {
  on_each_target([] {
    std::vector<uint16_t> halves(65536);
    std::iota(halves.begin(), halves.end(), 0);
    const std::vector<float> floats = converted<float>(halves);
    std::vector<float> between;
    int wrong = 0;
    for (const uint16_t half : halves) {
      const float expected = imath_half_to_float(half);
      const bool same = std::isnan(expected)
                            ? std::isnan(floats[half])
                            : std::bit_cast<int>(expected) == std::bit_cast<int>(floats[half]);
      wrong += same ? 0 : 1;
      const float middle = (expected + imath_half_to_float(half + 1)) / 2;
      if (std::isfinite(middle))
        between.insert(between.end(), {expected, middle, std::nextafter(middle, 0.0F),
                                       std::nextafter(middle, 2 * middle)});
    }
    const std::vector<uint16_t> rounded = converted<uint16_t>(between);
    for (size_t i = 0; i < between.size(); ++i)
      wrong += rounded[i] == imath_float_to_half(between[i]) ? 0 : 1;
    CHECK(wrong == 0);
  });
}

TEST_CASE("what is too large for half clamps, and infinity stays") {
  on_each_target([] {
    for (const auto& [value, bits] :
         {std::pair{1e9F, 0x7bff}, {-65520.0F, 0xfbff}, {kInfinity, 0x7c00}}) {
      CHECK(converted<uint16_t>(std::vector(35, value)) == std::vector<uint16_t>(35, bits));
    }
  });
}

TEST_CASE("the ZIP predictor is EXR's, and undoes itself") {
  on_each_target([] {
    std::mt19937 dice(11);
    for (const size_t size : {2, 14, 16, 18, 130, 4098}) {
      std::vector<uint8_t> plain(size);
      std::ranges::generate(plain, dice);
      const auto shuffled = [&](size_t i) {
        return plain[i < size / 2 ? 2 * i : 2 * (i - size / 2) + 1];
      };
      std::vector<uint8_t> expected{plain[0]};
      for (size_t i = 1; i < size; ++i) expected.push_back(shuffled(i) - shuffled(i - 1) + 128);
      std::vector<uint8_t> scratch(size + 1);
      std::vector<uint8_t> predicted(size);
      apply_zip_predictor(plain.data(), scratch.data(), predicted.data(), size);
      CHECK(predicted == expected);
      undo_zip_predictor(predicted.data(), expected.data(), size);
      CHECK(expected == plain);
    }
  });
}

TEST_CASE("vector powers are as exact as floats allow") {
  on_each_target([] {
    const Box size{0, 0, 2001, 1};
    const Plane values =
        nan_padded_plane(size, [](int x, int) { return std::exp((x - 1000) / 97.0); });
    const Plane raised =
        after("grade --power 2.2", grey_frame(values, {{"A", Plane(size.width, 1, 1)}}))[0];
    const Plane ratio = nan_padded_plane(size, [&](int x, int) {
      return raised.at(x, 0) / std::pow(double{values.at(x, 0)}, double{2.2F});
    });
    CHECK(greatest_difference(ratio, Plane(size.width, 1, 1)) < 3e-6);
  });
}

}  // namespace
}  // namespace ssfx::testing

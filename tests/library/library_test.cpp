#include <doctest/doctest.h>
#include <ssfx/ssfx.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace {

namespace fx = ssfx::fx;

ssfx::Image two_pixels() {
  const float rgba[] = {1, 0, 0, 1, 0, 0.5F, 0, 1};
  const float depth[] = {2, 2};
  const float normals[] = {0, 0, 1, 0, 0, 1};
  return ssfx::Image::from_buffers(
      {.width = 2, .height = 1, .rgba = rgba, .depth = depth, .normals = normals});
}

TEST_CASE("typed options reach the effects") {
  ssfx::Image image = two_pixels();
  image.apply({fx::Fog{.mode = fx::Fog::Mode::kExp2, .density = 0.25, .color = {0, 0, 1}},
               fx::Grade{.gain = 2}});
  CHECK(image.rgba()[0] == doctest::Approx(2 * std::exp(-0.25)));
  CHECK(image.rgba()[6] == doctest::Approx(2 - 2 * std::exp(-0.25)));
  CHECK(image.depth() == std::vector<float>{2, 2});
}

TEST_CASE("a camera and repeated options can be given") {
  ssfx::Image image = two_pixels();
  const fx::Relight light{.sun = {{0, 0, 1, 0.5}, {0, 3, 4}}, .specular = 0, .replace = true};
  CHECK_THROWS_AS(image.apply(fx::Flood{}), ssfx::FrameError);
  CHECK(image.set_camera({}).apply(light).rgba()[0] == doctest::Approx(0.5 + 0.8));
}

TEST_CASE("a wrong call leaves the image as it was") {
  ssfx::Image image = two_pixels();
  CHECK_THROWS_AS(image.apply({fx::Grade{.gain = 2}, fx::Blur{.sigma = -1}}), ssfx::UsageError);
  CHECK_THROWS_AS(image.apply_chain("blurr"), ssfx::UsageError);
  CHECK_THROWS_AS(ssfx::Image::read("no such file.exr"), ssfx::FileError);
  CHECK(image.rgba() == two_pixels().rgba());
}

TEST_CASE("a frame and a chain can be asked about without running it") {
  CHECK(two_pixels().info().find("depth       Z (by name)") != std::string::npos);
  CHECK(two_pixels().info_json().find("\"width\": 2") != std::string::npos);
  CHECK(ssfx::check_chain("fog --color=#889 blur") ==
        std::vector<std::string>{"fog --color '#889'", "blur"});
  CHECK_THROWS_AS(ssfx::check_chain("blur --sigma -1"), ssfx::UsageError);
}

TEST_CASE("a chain takes parameters, and reading options while nothing else has been done") {
  const std::string chain = "param gain 1\n--unit cm\ngrade --gain ${gain}";
  ssfx::Image image = two_pixels();
  CHECK(image.apply_chain(chain, {{"gain", "0.5"}}).rgba()[0] == 0.5F);
  CHECK(image.info_json().find("\"cm\"") != std::string::npos);
  CHECK_THROWS_AS(image.apply_chain("--unit m\n--fov 30\nblur"), ssfx::UsageError);
  CHECK_THROWS_AS(image.apply_chain(chain, {{"gian", "2"}}), ssfx::UsageError);
}

TEST_CASE("looks are found by name") {
  const std::vector<ssfx::LookInfo> looks = ssfx::looks();
  CHECK(std::count_if(looks.begin(), looks.end(), [](const auto& look) {
          return look.name == "cinematic" && look.parameters.at(0).first == "focus";
        }) == 1);
  CHECK(two_pixels().apply_chain_file("painting", {{"brush", "2"}}).rgba() != two_pixels().rgba());
}

TEST_CASE("a film has its name only when it is finished") {
  ssfx::Film film("library.mp4");
  CHECK_THROWS_AS(film.finish(), ssfx::FileError);
  CHECK_THROWS_AS(ssfx::Film("library.avi"), ssfx::UsageError);
  try {
    film.add(two_pixels()).add(two_pixels());
  } catch (const ssfx::FileError& error) {
    CHECK(std::string(error.what()).find("needs ffmpeg") != std::string::npos);
    return;
  }
  CHECK(!std::filesystem::exists("library.mp4"));
  film.finish();
  CHECK(std::filesystem::file_size("library.mp4") > 0);
}

TEST_CASE("keyframes go by the frame's number") {
  CHECK(two_pixels().set_frame_number(3).apply_chain("grade --gain 0@1:1@5").rgba()[0] == 0.5F);
}

TEST_CASE("an image is compared as it would be written") {
  for (const char* golden : {"library-golden.exr", "library-golden.png"}) {
    two_pixels().write(golden);
    CHECK(two_pixels().compare_with(golden).passed);
    ssfx::Image darker = two_pixels();
    darker.apply(fx::Grade{.gain = 0});
    CHECK(darker.compare_with(golden).max_error == 1);
    CHECK(!darker.compare_with(golden).passed);
    CHECK(darker.compare_with(golden, {.tolerance = 1}).passed);
    const ssfx::Comparison seen = darker.compare_with(golden, {.max_flip = 1, .noise = true});
    CHECK(seen.passed);
    CHECK(seen.flip > 0.5);
    CHECK(seen.layers.at(0).psnr == seen.psnr);
    CHECK(!darker.compare_with(golden, {.max_flip = 0.5}).passed);
  }
}

}  // namespace

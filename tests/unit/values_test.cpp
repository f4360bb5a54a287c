#include "cli/shots/selection.h"
#include "lib/base/frame_pattern.h"
#include "lib/options/option_spec.h"
#include "tests/unit/support.h"

namespace ssfx::testing {
namespace {

TEST_CASE("keyframes are linear between and held outside") {
  const OptionSpec spec{"color", OptionKind::kColor, "R,G,B", "", kFactor};
  const auto at = [&](int frame) { return parse_numbers(spec, "4,2,0@10:0@-10", frame); };
  CHECK(at(-50) == std::vector<float>{0, 0, 0});
  CHECK(at(5) == std::vector<float>{3, 1.5F, 0});
  CHECK(at(11) == std::vector<float>{4, 2, 0});
  CHECK(parse_numbers(spec, "#ff8000", 1)[1] ==
        doctest::Approx(std::pow((128 / 255.0 + 0.055) / 1.055, 2.4)));
  for (const char* wrong : {"1@1:2@1", "1@", "1,2", "nan", "-1", "#12345", "1@1:-1@9999", "0x10"}) {
    INFO(std::string(wrong));
    CHECK_THROWS_AS(parse_numbers(spec, wrong, 1), UsageError);
  }
}

TEST_CASE("frame sets take steps and negative frames") {
  const FrameSet set("-5--1x2,3,10-11");
  CHECK(set.missing_from({-3}, 99) == std::vector{-5, -1, 3, 10, 11});
  CHECK(set.contains(-3));
  CHECK(!set.contains(-4));
  CHECK(describe_frames({1, 2, 3, 7}) == "1-3,7");
  for (const char* wrong : {"", "5-1", "1-5x0", "a", "1,,2", "1-"})
    CHECK_THROWS_AS(FrameSet{wrong}, UsageError);
}

TEST_CASE("shards take each frame once, and evenly") {
  for (int count = 1; count < 12; ++count) {
    for (size_t items = 1; items < 30; ++items) {
      std::vector<size_t> sizes(count);
      for (size_t item = 0; item < items; ++item) {
        int holders = 0;
        for (int index = 0; index < count; ++index) {
          const int holds = Shard{index, count}.holds(item, items) ? 1 : 0;
          holders += holds;
          sizes[index] += holds;
        }
        CHECK(holders == 1);
      }
      CHECK(std::ranges::max(sizes) - std::ranges::min(sizes) <= 1);
    }
  }
}

TEST_CASE("patterns pad as printf does") {
  const auto path = [](const char* pattern, int frame) {
    return FramePattern::parse(pattern).value_or(FramePattern{}).path(frame);
  };
  CHECK(path("a#b/s.####.exr", 12) == "a#b/s.0012.exr");
  CHECK(path("s.%04d.exr", -3) == "s.-003.exr");
  CHECK(path("s.$F2.exr", 123) == "s.123.exr");
  CHECK(!FramePattern::parse("100%.exr"));
  CHECK(frame_in_name("shot.-0003.exr") == -3);
  CHECK(frame_in_name("shot-0003.exr") == 3);
}

}  // namespace
}  // namespace ssfx::testing

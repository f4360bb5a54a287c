// What holds for every effect that is declared, with seeded random options.
#include <filesystem>

#include "cli/call.h"
#include "filters/catalog.h"
#include "lib/chain/chain_file.h"
#include "lib/chain/run.h"
#include "lib/scene/mend.h"
#include "tests/unit/support.h"

namespace ssfx::testing {
namespace {

class Dice {
 public:
  explicit Dice(std::string_view name) : seeds_(name.begin(), name.end()), engine_(seeds_) {}

  /// The effect's own example, with some options added. They may not go together.
  std::string options_for(const EffectType& type, bool extreme) {
    std::string words = fmt::format("{} {}", type.about.name, type.about.example);
    for (const OptionSpec& spec : type.all_options()) {
      const std::string value = value_for(spec, extreme);
      if (pick(3) == 0 && (!value.empty() || spec.kind == OptionKind::kFlag))
        words += fmt::format(" --{} {}", spec.name, value);
    }
    return words;
  }

 private:
  size_t pick(size_t count) { return engine_() % count; }

  std::string number_for(const OptionSpec& spec, bool extreme) {
    const auto [least, most, unit] = spec.range;
    const float usual = spec.fallback.empty() ? 2 : std::max(2 * std::abs(spec.fallback[0]), 1.0F);
    float value = std::clamp(std::uniform_real_distribution(least < 0 ? -usual : 0, usual)(engine_),
                             least, most);
    if (extreme && pick(2) == 0) value = pick(2) == 0 ? least : most;
    return fmt::format("{}", spec.kind == OptionKind::kInteger ? std::round(value) : value);
  }

  std::string value_for(const OptionSpec& spec, bool extreme) {
    if (spec.kind == OptionKind::kChoice || spec.kind == OptionKind::kChoices) {
      const Strings choices = split(spec.form, '|');
      return choices[pick(choices.size())];
    }
    if (spec.kind == OptionKind::kSource) return "R,G,B,A";
    Strings numbers(spec.kind == OptionKind::kLight ? 3
                    : spec.is_numeric()             ? split(spec.form, ',').size()
                                                    : 0);
    for (std::string& number : numbers) number = number_for(spec, extreme);
    return join(numbers, ",");
  }

  std::seed_seq seeds_;
  std::mt19937 engine_;
};

/// Options that go together, with the example's second render replaced by one of this size.
std::string sound_chain(const EffectType& type, Dice& dice, Box size, bool extreme) {
  while (true) {
    std::string chain = dice.options_for(type, extreme);
    if (chain.find("--with ") != std::string::npos) {
      Frame element = scene_frame(size);
      run_alone(parse_chain("ripple --amplitude 3", catalog(), "", ""), element);
      const std::string path = std::filesystem::absolute("element.exr");
      write_frame(element, path);
      chain += fmt::format(" --with \"{}\"", path);
    }
    if (type.about.name == "resize") chain += " --width 90 --height 70";  // Never over the limit.
    if (chain.find("--source camera") != std::string::npos)
      chain += " --previous-camera looks/projector.json";
    try {
      parse_chain(chain, catalog(), "", SSFX_SOURCE_DIR);
      return chain;
    } catch (const UsageError&) {
      continue;
    }
  }
}

/// A temporal effect is given a second frame.
ColorPlanes result_of(const std::string& text, Box size, int threads = 2) {
  ColorPlanes color;
  with_threads(threads, [&] {
    const Chain chain = parse_chain(text, catalog(), "", SSFX_SOURCE_DIR);
    color = after(text, scene_frame(size));
    if (!chain[0].type->about.is_temporal()) return;
    History history;
    std::optional<Frame> frames[] = {
        grey_frame(random_plane(size, 12), {{"id.X", Plane(size.width, size.height, 1)}}),
        scene_frame(size), std::nullopt};
    for (std::optional<Frame>& frame : frames) {
      for (Frame& done : advance(chain[0], std::move(frame), history)) color = done.color();
    }
  });
  return color;
}

TEST_CASE("every effect is finite, and the same on one thread and two") {
  for (const EffectType& type : catalog()) {
    Dice dice(type.about.name);
    for (int round = 0; round < 16; ++round) {
      const Box size = round < 12 ? kAwkwardSizes[round % 4] : Box{0, 0, 150, 84};
      const std::string chain = sound_chain(type, dice, size, round >= 4 && round < 12);
      INFO(chain, " at ", size.width, "x", size.height);
      const ColorPlanes color = result_of(chain, size);
      CHECK(count_non_finite(color) == 0);
      CHECK(greatest_difference(color, result_of(chain, size, 1)) == 0);
      if (type.about.blends())
        CHECK(greatest_difference(result_of(chain + " --mix 0", size), scene_frame(size).color()) ==
              0);
    }
  }
}

TEST_CASE("every effect gives the same picture on every vector target") {
  for (const EffectType& type : catalog()) {
    Dice dice(type.about.name);
    for (const Box size : {Box{0, 0, 67, 45}, Box{0, 0, 150, 84}}) {
      const std::string chain = sound_chain(type, dice, size, false);
      INFO(chain);
      const ColorPlanes best = result_of(chain, size);
      on_each_target([&] {
        const ColorPlanes color = result_of(chain, size);
        int apart = 0;  // Rounding may tip a pixel over a threshold.
        for (int y = 0; y < best[0].height(); ++y) {
          for (int x = 0; x < best[0].width(); ++x) {
            const Pixel difference = pixel_at(color, x, y) - pixel_at(best, x, y);
            apart += dot(difference, difference) <
                             1e-4F * (1 + dot(pixel_at(best, x, y), pixel_at(best, x, y)))
                         ? 0
                         : 1;
          }
        }
        CHECK(apart <= size.width * size.height / 100);
      });
    }
  }
}

TEST_CASE("no effect writes to a pass that something else holds") {
  const Box size{0, 0, 67, 45};
  for (const EffectType& type : catalog()) {
    Dice dice(type.about.name);
    const std::string chain = sound_chain(type, dice, size, false);
    INFO(chain);
    Frame held = scene_frame(size);
    Frame fresh = scene_frame(size);
    after(chain, held);
    for (const char* name : {"Z", "N.X", "N.Y", "N.Z", "forward.u"}) {
      INFO(name);
      const auto pass = [&](Frame& frame) {
        const Plane stored = frame.channels().plane({0, name});
        return nan_padded_plane(size,
                                [&](int x, int y) { return std::min(stored.at(x, y), 1e9F); });
      };
      CHECK(greatest_difference(pass(held), pass(fresh)) == 0);
    }
  }
}

TEST_CASE("--mix and --mask blend every effect with its input") {
  const Box size{0, 0, 67, 45};
  const ColorPlanes input = scene_frame(size).color();
  const Plane mask = random_plane(size, 1);
  for (const EffectType& type : catalog()) {
    // The mask of subsurface also stops its light from spreading.
    if (!type.about.blends() || index_among("merge|subsurface", type.about.name)) continue;
    const std::string chain = fmt::format("{} {}", type.about.name, type.about.example);
    INFO(chain);
    const Plane whole = result_of(chain, size)[1];
    const Plane expected = nan_padded_plane(size, [&](int x, int y) {
      return std::lerp(input[1].at(x, y), whole.at(x, y), 0.5F * (1 - mask.at(x, y)));
    });
    CHECK(greatest_difference(result_of(chain + " --mix 0.5 --mask id.X --invert-mask", size)[1],
                              expected) < 1e-4);
  }
}

TEST_CASE("declarations are whole, and no option has a general one's name") {
  for (const EffectType& type : catalog()) {
    INFO(std::string(type.about.name));
    CHECK((!type.about.summary.empty() && !type.about.details.empty() &&
           !type.about.example.empty()));
    const std::vector<OptionSpec> specs = type.all_options();
    for (const OptionSpec& spec : specs) {
      INFO(std::string(spec.name));
      CHECK(std::ranges::count(specs, spec.name, &OptionSpec::name) == 1);
      CHECK(general_options().find(fmt::format("--{}", spec.name)) == nullptr);
      for (const float value : spec.fallback)
        CHECK((value >= spec.range.least && value <= spec.range.most));
    }
  }
}

}  // namespace
}  // namespace ssfx::testing

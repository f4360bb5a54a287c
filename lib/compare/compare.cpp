#include "lib/compare/compare.h"

#include <map>

#include "lib/base/fail.h"
#include "lib/base/parallel.h"
#include "lib/exr/exr_reader.h"
#include "lib/image/transfer.h"
#include "lib/passes/layers.h"

namespace ssfx {
namespace {

struct Located {
  Part* part = nullptr;
  const Channel* channel = nullptr;

  /// Doubles hold every uint exactly.
  void read_row(int y, std::vector<float>& scratch, std::vector<double>& row) const {
    const Samples& samples = channel->samples;
    const std::byte* bytes = samples.row(std::min(y / channel->y_sampling, samples.height() - 1));
    const bool whole = samples.type() == SampleType::kUint;
    convert_samples(bytes, samples.type(), reinterpret_cast<std::byte*>(scratch.data()),
                    whole ? SampleType::kUint : SampleType::kFloat, samples.width());
    for (size_t x = 0; x < row.size(); ++x) {
      const float value = scratch[std::min<size_t>(x / channel->x_sampling, samples.width() - 1)];
      row[x] = whole ? static_cast<double>(std::bit_cast<uint32_t>(value)) : value;
    }
  }
};

using Pairs = std::map<std::string, std::array<Located, 2>>;

/// A channel goes by its own name, and by "part/name" if either file repeats one.
Pairs pair_channels(const std::array<ImageFile*, 2>& files) {
  for (const bool with_parts : {false, true}) {
    Pairs pairs;
    bool repeats = false;
    for (size_t side = 0; side < 2; ++side) {
      for (Part& part : files[side]->parts) {
        for (const Channel& channel :
             is_carried(part) ? std::span<const Channel>() : part.channels) {
          Located& place =
              pairs[with_parts && !part.name().empty() ? part.name() + "/" + channel.name
                                                       : channel.name][side];
          repeats = repeats || place.part != nullptr;
          place = {&part, &channel};
        }
      }
    }
    if (!repeats || with_parts) return pairs;
  }
  return {};
}

Pairs narrowed(const Pairs& pairs, const Strings& words) {
  Pairs kept;
  for (const std::string& word : words) {
    bool found = false;
    // A channel, then a layer or part, then a suffix.
    for (int looseness = 0; looseness < 3 && !found; ++looseness) {
      for (const auto& [name, sides] : pairs) {
        const Located& any = sides[sides[0].part != nullptr ? 0 : 1];
        const std::string dotted = "." + any.channel->name;
        const bool matches =
            looseness == 0 ? name == word || any.channel->name == word
            : looseness == 1
                ? any.part->name() == word || dotted.find("." + word + ".") != std::string::npos
                : dotted.ends_with("." + word);
        if (matches) kept.emplace(name, sides);
        found = found || matches;
      }
    }
    Strings names;
    for (const auto& [name, sides] : pairs) names.push_back(name);
    if (!found)
      fail<UsageError>("--channels: neither file has '{}'; they have {}", word, join(names));
  }
  return words.empty() ? pairs : kept;
}

/// From here on, a value is a renderer's mark for the background's depth.
constexpr double kBackground = 1e9;

struct Tally {
  double sum = 0, squares = 0, peak = 1, real_peak = 1, worst = 0;
  size_t one_sided = 0;
  int worst_x = 0, worst_y = 0;

  void add(const Tally& other) {
    sum += other.sum;
    squares += other.squares;
    peak = std::max(peak, other.peak);
    real_peak = std::max(real_peak, other.real_peak);
    one_sided += other.one_sided;
    if (other.worst > worst)
      std::tie(worst, worst_x, worst_y) = std::tie(other.worst, other.worst_x, other.worst_y);
  }
};

Tally compare_channel(const std::array<Located, 2>& sides, Difference& result) {
  constexpr int kRows = 32;
  const Box window = sides[0].part->data_window;
  std::vector<Tally> strips(ceil_div(window.height, kRows));
  for_each_strip(window.height, kRows, [&](int top, int bottom) {
    std::vector<float> scratch(window.width + kMaxLanes);
    std::vector<double> a(window.width);
    std::vector<double> b(window.width);
    Tally tally;
    for (int y = top; y < bottom; ++y) {
      sides[0].read_row(y, scratch, a);
      sides[1].read_row(y, scratch, b);
      float* errors =
          result.errors.row(window.y + y - result.window.y) + (window.x - result.window.x);
      for (int x = 0; x < window.width; ++x) {
        const double error = std::abs(a[x] - b[x]);
        if (std::isfinite(error)) {
          const double value = std::max(a[x], b[x]);
          tally.add({error, error * error, value, value < kBackground ? value : 1, error, 0,
                     window.x + x, window.y + y});
          errors[x] = std::max(errors[x], static_cast<float>(std::min(error, 3e38)));
        } else if (a[x] != b[x] && !(std::isnan(a[x]) && std::isnan(b[x]))) {
          ++tally.one_sided;
          errors[x] = kInfinity;
        }
      }
    }
    strips[top / kRows] = tally;
  });
  Tally total;
  for (const Tally& strip : strips) total.add(strip);
  return total;
}

std::string describe(Box box) {
  return fmt::format("{}x{} at {},{}", box.width, box.height, box.x, box.y);
}

/// Reports and removes the channels that cannot be compared.
void check_layout(Pairs& pairs, Strings& faults) {
  Strings missing[2];
  std::erase_if(pairs, [&](const auto& pair) {
    const auto& [expected, actual] = pair.second;
    if (expected.part == nullptr || actual.part == nullptr) {
      missing[expected.part == nullptr ? 0 : 1].push_back(pair.first);
      return true;
    }
    for (const auto window : {&Part::data_window, &Part::display_window}) {
      const std::string fault = fmt::format(
          "the {} window is {}, not {}", window == &Part::data_window ? "data" : "display",
          describe(actual.part->*window), describe(expected.part->*window));
      if (actual.part->*window != expected.part->*window && !contains(faults, fault))
        faults.push_back(fault);
    }
    return actual.part->data_window != expected.part->data_window;
  });
  if (!missing[1].empty()) faults.push_back("missing channels: " + join(missing[1]));
  if (!missing[0].empty()) faults.push_back("channels that are not expected: " + join(missing[0]));
}

void judge(const Limits& limits, double peak, Difference& result) {
  for (int y = 0; y < result.window.height; ++y) {
    result.differing_pixels +=
        std::count_if(result.errors.row(y), result.errors.row(y) + result.window.width,
                      [&](float error) { return error > limits.tolerance; });
  }
  if (result.differing_percent() > limits.fail_percent) {
    result.faults.push_back(fmt::format("{} ({:.3g}%) over the tolerance of {:g}",
                                        counted(result.differing_pixels, "pixel"),
                                        result.differing_percent(), limits.tolerance));
  }
  if (limits.hard_fail && result.max_error > *limits.hard_fail) {
    result.faults.push_back(fmt::format("an error of {:g} is over the hard limit of {:g}",
                                        result.max_error, *limits.hard_fail));
  }
  const double psnr = 20 * std::log10(peak / result.rms_error);
  if (limits.min_psnr && psnr < *limits.min_psnr) {
    result.faults.push_back(
        fmt::format("a PSNR of {:.2f} dB is under {:g}", psnr, *limits.min_psnr));
  }
}

}  // namespace

Difference compare_files(ImageFile expected, ImageFile actual, const Limits& limits) {
  Pairs pairs = narrowed(pair_channels({&expected, &actual}), limits.channels);
  for (const auto& [name, sides] : pairs) {  // A corrupt file is an error, whatever else is wrong.
    for (const Located& side : sides) {
      if (side.part != nullptr) decode(*side.part);
    }
  }
  Difference result;
  check_layout(pairs, result.faults);
  if (pairs.empty()) return result;
  for (const auto& [name, sides] : pairs)
    result.window = hull(result.window, sides[0].part->data_window);
  check_size(result.window.width, result.window.height, 1, actual.name);
  result.errors = Plane(result.window.width, result.window.height, 0);
  result.pixels = static_cast<size_t>(result.window.width) * result.window.height;

  Tally total;
  double values = 0;
  for (const auto& [name, sides] : pairs) {
    const Tally tally = compare_channel(sides, result);
    if (tally.worst > total.worst) result.worst_channel = name;
    if (tally.worst > limits.tolerance) result.channels.push_back({name, tally.worst});
    if (tally.one_sided > 0) {
      result.faults.push_back(fmt::format("{}: {} NaN or infinite on one side only", name,
                                          counted(tally.one_sided, "value")));
    }
    total.add(tally);
    values +=
        static_cast<double>(sides[0].part->data_window.width) * sides[0].part->data_window.height;
  }
  std::tie(result.max_error, result.worst_x, result.worst_y) =
      std::tie(total.worst, total.worst_x, total.worst_y);
  result.mean_error = total.sum / values;
  result.rms_error = std::sqrt(total.squares / values);
  if (result.rms_error > 0) result.psnr = 20 * std::log10(total.peak / result.rms_error);
  judge(limits, total.real_peak, result);
  return result;
}

ColorPlanes heat_map(const Plane& errors, double tolerance) {
  constexpr Vec3 kStops[] = {
      {0.1F, 0.2F, 0.7F}, {0.65F, 0.15F, 0.55F}, {1, 0.3F, 0.1F}, {1, 0.85F, 0.2F}, {1, 1, 1}};
  float most = 0;
  for (int y = 0; y < errors.height(); ++y) {
    for (const float error : std::span(errors.row(y), errors.width()))
      most = error < kInfinity ? std::max(most, error) : most;
  }
  const float least = std::max({static_cast<float>(tolerance), most / 1000, 1e-30F});
  ColorPlanes heat = make_planes<4>(errors.width(), errors.height());
  for_each_row(errors.height(), [&](int y) {
    for (int x = 0; x < errors.width(); ++x) {
      const float error = errors.at(x, y);
      Vec3 shown = error == kInfinity ? Vec3{1, 0, 1} : Vec3{};
      if (error > tolerance && error < kInfinity) {
        const float place = 3.999F * saturate(std::log(error / least) / std::log(most / least));
        shown =
            lerp(kStops[floor_int(place)], kStops[floor_int(place) + 1], place - std::floor(place));
      }
      set_pixel(
          heat, x, y,
          {linear_from_srgb(shown.x), linear_from_srgb(shown.y), linear_from_srgb(shown.z), 1});
    }
  });
  return heat;
}

}  // namespace ssfx

#include "lib/compare/compare.h"

#include "lib/base/fail.h"
#include "lib/base/parallel.h"
#include "lib/compare/color_checks.h"
#include "lib/compare/deep_samples.h"
#include "lib/exr/exr_reader.h"
#include "lib/passes/reframe.h"

namespace ssfx {

namespace {

using Kind = PairedLayer::Kind;

struct Tally {
  double sum = 0, squares = 0, worst = 0;
  int worst_x = 0, worst_y = 0;
  size_t one_sided = 0;
  /// The same without the background: its values, their squared errors, and their peak.
  double count = 0, surface_squares = 0, peak = 0;
  /// The values that are background on one side only.
  double uncovered = 0;

  void add(const Tally& other) {
    sum += other.sum;
    squares += other.squares;
    if (other.worst > worst)
      std::tie(worst, worst_x, worst_y) = std::tie(other.worst, other.worst_x, other.worst_y);
    one_sided += other.one_sided;
    count += other.count;
    surface_squares += other.surface_squares;
    peak = std::max(peak, other.peak);
    uncovered += other.uncovered;
  }

  /// Colour's peak is at least 1, as in idiff. A surface that comes or goes errs by the whole peak.
  double psnr(Kind kind) const {
    const double top = kind == Kind::kColor || peak == 0 ? std::max(peak, 1.0) : peak;
    const double errors = surface_squares + uncovered * top * top;
    return errors > 0 ? 10 * std::log10(top * top * (count + uncovered) / errors) : kInfinity;
  }
};

bool is_background(double value, Kind kind) {
  if (kind == Kind::kColor) return false;
  return std::abs(value) >= 1e9 || (kind == Kind::kDepth && (value == 0 || value == 65504));
}

Tally compare_channel(const std::array<Located, 2>& sides, Kind kind, Difference& result) {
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
        if (!std::isfinite(error)) {
          if (a[x] == b[x] || (std::isnan(a[x]) && std::isnan(b[x]))) continue;
          ++tally.one_sided;
          errors[x] = kInfinity;
          continue;
        }
        tally.sum += error;
        tally.squares += error * error;
        if (error > tally.worst)
          std::tie(tally.worst, tally.worst_x, tally.worst_y) =
              std::tuple(error, window.x + x, window.y + y);
        errors[x] = kind == Kind::kIds && error > 0
                        ? kInfinity
                        : std::max(errors[x], static_cast<float>(std::min(error, 3e38)));
        if (is_background(a[x], kind) || is_background(b[x], kind)) {
          tally.uncovered += is_background(a[x], kind) != is_background(b[x], kind) ? 1 : 0;
          continue;
        }
        tally.count += 1;
        tally.surface_squares += error * error;
        tally.peak =
            std::max(tally.peak, kind == Kind::kColor ? std::max(a[x], b[x])
                                                      : std::max(std::abs(a[x]), std::abs(b[x])));
      }
    }
    strips[top / kRows] = tally;
  });
  Tally total;
  for (const Tally& strip : strips) total.add(strip);
  return total;
}

void measure_layers(const ImageFile& expected, const ChannelPairs& pairs, const Limits& limits,
                    Difference& result) {
  Tally total;
  double values = 0;
  for (const PairedLayer& layer : group_layers(expected, pairs)) {
    const bool is_ids = layer.kind == Kind::kIds;
    Tally own;
    for (const std::string& name : layer.channels) {
      const Tally tally = compare_channel(pairs.at(name), layer.kind, result);
      own.add(tally);
      if (tally.worst > (is_ids ? 0 : limits.pixel_tolerance()))
        result.channels.push_back({name, tally.worst});
      if (tally.one_sided > 0) {
        result.faults.push_back(fmt::format("{}: {} NaN or infinite on one side only", name,
                                            counted(tally.one_sided, "value")));
      }
      if (is_ids) continue;
      if (tally.worst > total.worst) result.worst_channel = name;
      total.add(tally);
      const Box window = pairs.at(name)[0].part->data_window;
      values += static_cast<double>(window.width) * window.height;
    }
    result.layers.push_back({layer, own.worst == 0 && own.one_sided == 0, own.worst,
                             is_ids ? std::nullopt : std::optional(own.psnr(layer.kind))});
    if (!is_ids && own.psnr(layer.kind) < result.psnr)
      std::tie(result.psnr, result.worst_layer) = std::pair(own.psnr(layer.kind), layer.name);
  }
  std::tie(result.max_error, result.worst_x, result.worst_y) =
      std::tie(total.worst, total.worst_x, total.worst_y);
  result.mean_error = total.sum / std::max(values, 1.0);
  result.rms_error = std::sqrt(total.squares / std::max(values, 1.0));
}

void judge(const Limits& limits, Difference& result) {
  const double tolerance = limits.pixel_tolerance();
  for (int y = 0; y < result.window.height; ++y) {
    result.differing_pixels +=
        std::count_if(result.errors.row(y), result.errors.row(y) + result.window.width,
                      [&](float error) { return error > tolerance; });
  }
  const double allowed = limits.fail_percent.value_or(0);
  const bool too_many = limits.counts_pixels() && result.differing_percent() > allowed;
  if (too_many) {
    result.faults.push_back(fmt::format("{} ({:.3g}%) over the tolerance of {:g}",
                                        counted(result.differing_pixels, "pixel"),
                                        result.differing_percent(), tolerance));
  }
  if (limits.hard_fail && result.max_error > *limits.hard_fail) {
    result.faults.push_back(fmt::format("an error of {:g} is over the hard limit of {:g}",
                                        result.max_error, *limits.hard_fail));
  }
  // A limit on each layer, or on each value, holds ids to equality, unless some pixels may differ.
  const bool holds_ids =
      too_many || limits.hard_fail || (limits.min_psnr && (allowed == 0 || allowed == 100));
  for (const LayerDifference& layer : result.layers) {
    if (layer.kind == Kind::kIds && !layer.equal && holds_ids)
      result.faults.push_back(fmt::format("the ids of {} differ", layer.name));
    if (limits.min_psnr && layer.psnr && *layer.psnr < *limits.min_psnr) {
      result.faults.push_back(fmt::format("a PSNR of {:.2f} dB in {} is under {:g}", *layer.psnr,
                                          layer.name, *limits.min_psnr));
    }
  }
}

void fill_display_window(ImageFile& file) {
  for (Part& part : file.parts) {
    check_size(part.display_window.width, part.display_window.height, part.channels.size(),
               file.name);
    reframe_part(part, part.display_window);
  }
}

}  // namespace

Difference compare_files(ImageFile expected, ImageFile actual, const Limits& limits) {
  if (limits.ignore_windows) {
    fill_display_window(expected);
    fill_display_window(actual);
    const Box display = expected.parts[0].display_window;
    for (Part& part : actual.parts) {  // A picture of the same size is laid on the other.
      if (part.data_window.width == display.width && part.data_window.height == display.height &&
          part.data_window != display) {
        open_for_changes(part);
        part.data_window = part.display_window = display;
      }
    }
  }
  ChannelPairs pairs = pair_channels({&expected, &actual}, limits.channels);
  for (const auto& [name, sides] : pairs) {  // A corrupt file is an error, whatever else is wrong.
    for (const Located& side : sides) {
      if (side.part != nullptr) decode(*side.part);
    }
  }
  Difference result;
  check_layout(pairs, result.faults);
  check_color(expected, actual, limits, result);
  if (pairs.empty()) return result;

  for (const auto& [name, sides] : pairs)
    result.window = hull(result.window, sides[0].part->data_window);
  check_size(result.window.width, result.window.height, 1, actual.name);
  result.errors = Plane(result.window.width, result.window.height, 0);
  result.pixels = static_cast<size_t>(result.window.width) * result.window.height;
  measure_layers(expected, pairs, limits, result);
  compare_samples(pairs, limits, result);
  judge(limits, result);
  return result;
}

}  // namespace ssfx

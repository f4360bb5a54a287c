#include "lib/compare/color_checks.h"

#include "lib/compare/flip.h"
#include "lib/passes/reframe.h"
#include "lib/scene/frame.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

namespace {

/// The options that pick each colour of the file.
std::vector<ReadOptions> colors_of(const ImageFile& file, const Strings& wanted) {
  std::vector<ReadOptions> all;
  std::vector<ReadOptions> named;
  const Strings views = find_views(file);
  for (const std::string& eye : views.empty() ? Strings{""} : views) {
    const Binding color = Binder(file, eye).by_role(Role::kColor);
    for (const std::string& layer : color ? Strings{""} : color.rivals) {
      all.emplace_back().eye = eye;
      all.back().passes[Role::kColor] = layer;
      if (std::ranges::any_of(wanted,
                              [&](const std::string& word) { return layer.starts_with(word); }))
        named.push_back(all.back());
    }
  }
  return named.empty() ? all : named;
}

/// Over the display window: linear, premultiplied, and in Rec.709.
struct Color {
  Color(const ImageFile& file, const ReadOptions& choice) {
    Frame frame(file, choice, {});
    display = frame.screen().display;
    check_size(display.width, display.height, 4, file.name);
    // Integers are taken for sRGB with straight alpha, which is how FLIP takes them.
    const bool is_integer = file.raster_type > RasterType::kFloat;
    const bool decodes = is_integer || frame.is_encoded();
    for_display = decodes || frame.color_encoding().for_display ||
                  !frame.color_encoding().transfer.is_linear();
    const Mat3 to_rec709 = frame.color_space().to_rec709;
    const ColorPlanes& stored = frame.color();
    const Planes<3> rgb = compute_planes(frame.bounds(), [&](int x, int y) {
      const Rgba c = load_rgba(stored, x, y);
      const auto decoded = [](Floats3 v) {
        return each(v, [](Floats code) { return decode_srgb(code); });
      };
      return to_rec709 * (is_integer ? decoded(c.rgb) * c.a
                          : decodes  ? through_curve(c, decoded).rgb
                                     : c.rgb);
    });
    planes = {rgb[0], rgb[1], rgb[2], stored[3]};
    for (Plane& plane : planes) plane = reframed(plane, frame.screen().data, display, 0);
  }

  Planes<3> rgb() const { return {planes[0], planes[1], planes[2]}; }

  ColorPlanes planes;
  Box display;
  bool for_display = false;
};

double mean_of(const Plane& plane) {
  double sum = 0;
  for (int y = 0; y < plane.height(); ++y) {
    Floats row = 0;
    for (int x = 0; x < plane.width(); x += kLanes)
      row += select(first_lanes(plane.width() - x), load(plane, x, y), 0);
    sum += sum_of_lanes(row);
  }
  return sum / plane.width() / plane.height();
}

void measure(const Color& expected, const Color& actual, const Limits& limits, Difference& result) {
  if (limits.flip || limits.max_flip) {
    const Plane errors = (expected.for_display ? ssfx::ldr_flip : ssfx::hdr_flip)(
        expected.rgb(), actual.rgb(), static_cast<float>(limits.ppd));
    if (const double mean = mean_of(errors); mean > result.flip) {
      std::tie(result.flip, result.flip_errors, result.flip_is_hdr) =
          std::tuple(mean, errors, !expected.for_display);
    }
  }
  if (limits.noise) {
    NoiseVerdict verdict = judge_noise(expected.planes, actual.planes);
    verdict.where.x += expected.display.x;
    verdict.where.y += expected.display.y;
    if (!result.noise || verdict.score > result.noise->score) result.noise = verdict;
  }
}

}  // namespace

void check_color(const ImageFile& expected, const ImageFile& actual, const Limits& limits,
                 Difference& result) {
  if (!limits.flip && !limits.max_flip && !limits.noise) return;
  const std::vector<ReadOptions> choices = colors_of(expected, limits.channels);
  if (choices.empty())
    fail<FileError>("{}: has no colour for FLIP or the noise test to judge", expected.name);
  for (const ReadOptions& choice : choices) {
    try {
      const Color first(expected, choice);
      const Color second(actual, choice);
      check_same_display(actual.name, second.display, expected.name, first.display);
      measure(first, second, limits, result);
    } catch (const FrameError& error) {
      if (result.faults.empty()) result.faults.emplace_back(error.what());
    }
  }
  if (limits.max_flip && result.flip > limits.max_flip) {
    result.faults.push_back(
        fmt::format("a mean FLIP of {:.4f} is over {:g}", *result.flip, *limits.max_flip));
  }
  if (result.noise && result.noise->is_change()) {
    const auto [score, limit, box] = *result.noise;
    result.faults.push_back(
        fmt::format("more than noise has changed in the {}x{} pixels at {},{} (a score of {:.1f}, "
                    "where noise stays under {:.1f})",
                    box.width, box.height, box.x, box.y, score, limit));
  }
}

SSFX_SIMD_END

SSFX_EXPORT(void, check_color,
            (const ImageFile& expected, const ImageFile& actual, const Limits& limits,
             Difference& result),
            (expected, actual, limits, result))

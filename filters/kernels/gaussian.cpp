// A wide Gaussian holds no fine detail, so it is computed on every n-th row. A cubic B-spline leads
// down to those rows and back up; each way it adds a variance of 1/3 of their spacing squared, and
// is itself so nearly Gaussian that the result stays within 0.1% of the peak (Unser 1999, "Splines:
// A Perfect Fit").
#include "filters/kernels/gaussian.h"

#include "lib/base/parallel.h"
#include "lib/simd/taps.h"

SSFX_SIMD_BEGIN
namespace {

/// Far enough that the end of the kernel does not show around a highlight.
constexpr float kReachInSigmas = 5;
/// The sigma that is left, in rows, when rows are skipped.
constexpr float kLeastReducedSigma = 1.8F;
constexpr int kStripRows = 8;

float b_spline(float x) {
  const auto cube = [](float v) { return v > 0 ? v * v * v : 0; };
  return (cube(2 - std::abs(x)) - 4 * cube(1 - std::abs(x))) / 6;
}

template <class Weight>
std::vector<Tap> normalised_taps(int reach, const Weight& weight) {
  double total = 0;
  for (int i = -reach; i <= reach; ++i) total += weight(static_cast<float>(i));
  std::vector<Tap> taps;
  for (int i = -reach; i <= reach; ++i) {
    taps.push_back({i, static_cast<float>(weight(static_cast<float>(i)) / total)});
  }
  return taps;
}

std::vector<Tap> gaussian_taps(float sigma) {
  return normalised_taps(floor_int(kReachInSigmas * sigma + 0.5F),
                         [&](float x) { return x == 0 ? 1 : std::exp(-0.5F * square(x / sigma)); });
}

/// Filters down the columns about row `center`.
void filter_columns(const Plane& source, int center, std::span<const Tap> kernel, float* out) {
  std::vector<Tap> taps;
  taps.reserve(kernel.size());
  for (const Tap& tap : kernel) {
    const Tap next = row_tap(source, center + static_cast<int>(tap.offset), tap.weight);
    if (taps.empty() || taps.back().offset != next.offset) {
      taps.push_back(next);
    } else {
      taps.back().weight += next.weight;
    }
  }
  apply_taps(source.row(0), taps, out, source.width());
}

/// `rows` rows, of which row y is filtered about the source's row `first + y * step`.
Plane filter(const Plane& source, std::span<const Tap> down, std::span<const Tap> across, int rows,
             int first, int step) {
  const int width = source.width();
  const int reach = round_up(static_cast<int>(across.size() / 2), kMaxLanes);
  Plane result(width, rows);
  for_each_strip(rows, kStripRows, [&](int top, int bottom) {
    Plane padded(width + 2 * reach, 1);
    float* row = padded.row(0) + reach;
    for (int y = top; y < bottom; ++y) {
      filter_columns(source, first + y * step, down, row);
      extend(row, width, reach);
      apply_taps(row, across, result.row(y), width);
    }
  });
  return result;
}

}  // namespace

Plane gaussian_blur(const Plane& source, Vec2 sigma) {
  if (source.is_uniform()) return source.clone();
  const int height = source.height();
  const std::vector<Tap> across = gaussian_taps(sigma.x);
  const int step = floor_int(sigma.y / kLeastReducedSigma);
  if (step < 2) return filter(source, gaussian_taps(sigma.y), across, height, 0, 1);

  // The spline reaches two of the kept rows each way. Past them, the clamped border is constant.
  constexpr int kExtra = 2;
  const auto spacing = static_cast<float>(step);
  const auto spline = normalised_taps(2 * step - 1, [&](float y) { return b_spline(y / spacing); });
  const int rows = ceil_div(height - 1, step) + 1 + 2 * kExtra;
  const Plane reduced = filter(source, spline, across, rows, -kExtra * step, step);

  const auto rest = gaussian_taps(std::sqrt(square(sigma.y / spacing) - 2.0F / 3));
  Plane blurred(source.width(), rows);
  for_each_row(rows, [&](int y) { filter_columns(reduced, y, rest, blurred.row(y)); });

  Plane result(source.width(), height);
  for_each_row(height, [&](int y) {
    const float phase = static_cast<float>(y % step) / spacing;
    std::array<Tap, 4> taps{};
    for (int i = -1; i <= 2; ++i) {
      taps[i + 1] =
          row_tap(blurred, y / step + kExtra + i, b_spline(static_cast<float>(i) - phase));
    }
    apply_taps(blurred.row(0), taps, result.row(y), source.width());
  });
  return result;
}

SSFX_SIMD_END

SSFX_EXPORT(Plane, gaussian_blur, (const Plane& source, Vec2 sigma), (source, sigma))

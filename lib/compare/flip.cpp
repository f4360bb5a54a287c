#include "lib/compare/flip.h"

#include <optional>
#include <span>

#include "lib/base/statistics.h"
#include "lib/simd/loops.h"
#include "lib/simd/taps.h"

SSFX_SIMD_BEGIN

namespace {

constexpr Mat3 kToXyz{{0.4123866F, 0.3575915F, 0.1804505F},
                      {0.2126368F, 0.7151830F, 0.0721802F},
                      {0.0193306F, 0.1191972F, 0.9503726F}};
/// To XYZ in which white is 1, 1, 1; and from there to the opponent space YyCxCz, less its scales.
constexpr Vec3 kWhite = kToXyz * grey(1);
constexpr Mat3 kToRelative = diagonal({1 / kWhite.x, 1 / kWhite.y, 1 / kWhite.z}) * kToXyz;
constexpr Mat3 kToOpponent = Mat3{{0, 1, 0}, {1, -1, 0}, {0, 1, -1}} * kToRelative;
constexpr Mat3 kFromOpponent = inverse(kToOpponent);

/// Narkowicz's ACES curve, `(a x² + b x) / (c x² + d x + e)`, with his exposure of 0.6.
constexpr float kA = 2.51F * 0.36F, kB = 0.03F * 0.6F, kC = 2.43F * 0.36F, kD = 0.59F * 0.6F,
                kE = 0.14F;

/// One axis of a separable filter, from -radius to radius.
using Kernel = std::vector<float>;

Kernel sampled(int radius, FunctionRef<float(float)> weight) {
  Kernel kernel;
  for (int i = -radius; i <= radius; ++i) kernel.push_back(weight(static_cast<float>(i)));
  return kernel;
}

float positive_sum(const Kernel& kernel, float sign = 1) {
  float sum = 0;
  for (const float weight : kernel) sum += std::max(sign * weight, 0.0F);
  return sum;
}

/// Its positive weights add up to 1, and its negative ones to -1.
Kernel normalized(Kernel kernel) {
  const float positive = positive_sum(kernel);
  const float negative = positive_sum(kernel, -1);
  for (float& weight : kernel)
    weight = weight == 0 ? 0 : weight / (weight > 0 ? positive : negative);
  return kernel;
}

/// The eye's contrast sensitivity (section 4.1.1), and the edge and point detectors (4.2.1).
struct Filters {
  explicit Filters(float ppd) {
    const int reach = ceil_int(3 * std::sqrt(0.04F / (2 * square(kPi))) * ppd);
    const auto sensitivity = [&](float b) {
      return sampled(reach, [&](float x) { return std::exp(-square(kPi * x / ppd) / b); });
    };
    const auto mass = [&](float a, float b) {
      return a * std::sqrt(kPi / b) * square(positive_sum(sensitivity(b)));
    };
    achromatic = normalized(sensitivity(0.0047F));
    red_green = normalized(sensitivity(0.0053F));
    blue_yellow = {normalized(sensitivity(0.04F)), normalized(sensitivity(0.025F))};
    second_share = mass(13.5F, 0.025F) / (mass(34.1F, 0.04F) + mass(13.5F, 0.025F));

    const float sigma = 0.5F * 0.082F * ppd;
    const auto detector = [&](FunctionRef<float(float)> factor) {
      return normalized(sampled(ceil_int(3 * sigma), [&](float x) {
        return factor(x / sigma) * std::exp(-square(x / sigma) / 2);
      }));
    };
    smooth = detector([](float /*x*/) { return 1.0F; });
    edge = detector([](float x) { return -x; });
    point = detector([](float x) { return x * x - 1; });
    radius = std::max(reach, ceil_int(3 * sigma));
  }

  Kernel achromatic, red_green, smooth, edge, point;
  /// Two Gaussians, and the second one's share.
  std::array<Kernel, 2> blue_yellow;
  float second_share = 0;
  int radius = 0;
};

std::vector<Tap> taps_of(const Kernel& kernel, ptrdiff_t step) {
  std::vector<Tap> taps;
  for (ptrdiff_t i = 0; i < std::ssize(kernel); ++i) {
    if (std::abs(kernel[i]) > 1e-7F)
      taps.push_back({(i - std::ssize(kernel) / 2) * step, kernel[i]});
  }
  return taps;
}

/// One picture's tile, as the eye takes it in.
class Percept {
 public:
  /// With an exposure, the picture goes through the tone curve first.
  Percept(const Planes<3>& picture, std::optional<float> exposure, Box tile, const Filters& filters)
      : filters_(filters),
        width_(tile.width),
        rows_(tile.height + 2 * filters.radius),
        across_(tile.width, kAcross * rows_),
        row_(tile.width, kDown) {
    const Kernel* kernels[kAcross] = {
        &filters.achromatic,     &filters.red_green, filters.blue_yellow.data(),
        &filters.blue_yellow[1], &filters.smooth,    &filters.edge,
        &filters.point};
    constexpr int kChannels[kAcross] = {0, 1, 2, 2, 0, 0, 0};
    std::vector<Tap> taps[kAcross];
    for (int i = 0; i < kAcross; ++i) taps[i] = taps_of(*kernels[i], 1);
    for (int i = 0; i < kDown; ++i) down_[i] = taps_of(*kernels[kDownKernels[i]], across_.stride());

    const int left = std::max(tile.x - filters.radius, 0);
    const int right = std::min(tile.right() + filters.radius, picture[0].width());
    Planes<3> opponent = make_planes<3>(tile.width + 3 * filters.radius + 2 * kMaxLanes, 1);
    const int start = 2 * filters.radius - (tile.x - left);  // Where `left` goes.
    const float gain = std::exp2(exposure.value_or(0));
    for (int row = 0; row < rows_; ++row) {
      const int y = std::clamp(tile.y - filters.radius + row, 0, picture[0].height() - 1);
      for (int x = left; x < right; x += kLanes) {
        const Floats3 shown = each(load3(picture, x, y), [&](Floats c) {
          c = select(c > 0, min(c * gain, 1e15F), 0);
          return min(exposure ? c * (kA * c + kB) / (c * (kC * c + kD) + kE) : c, 1);
        });
        store3(kToOpponent * shown, opponent, start + x - left, 0);
      }
      for (Plane& plane : opponent) extend(plane.row(0) + start, right - left, filters.radius);
      for (int i = 0; i < kAcross; ++i) {
        apply_taps(opponent[kChannels[i]].row(0) + ptrdiff_t{2} * filters.radius, taps[i],
                   across_.row(i * rows_ + row), width_);
      }
    }
  }

  /// Readies a row of the tile for `color` and `features`.
  void filter_row(int y) {
    for (int i = 0; i < kDown; ++i)
      apply_taps(across_.row(kDownSources[i] * rows_ + y + filters_.radius), down_[i], row_.row(i),
                 width_);
  }

  SSFX_INLINE Floats3 color(int x) const {
    const Floats3 opponent{load(row_, x, 0), load(row_, x, 1),
                           lerp(load(row_, x, 2), load(row_, x, 3), filters_.second_share)};
    return each(kFromOpponent * opponent, [](Floats c) { return sat(c); });
  }

  /// The strength of edges, and of points.
  SSFX_INLINE Floats2 features(int x) const {
    return {length(Floats2{load(row_, x, 4), load(row_, x, 5)}),
            length(Floats2{load(row_, x, 6), load(row_, x, 7)})};
  }

 private:
  /// The rows are filtered with seven kernels, and the columns with eight pairs of those.
  static constexpr int kAcross = 7, kDown = 8;
  static constexpr int kDownSources[kDown] = {0, 1, 2, 3, 5, 4, 6, 4};
  static constexpr int kDownKernels[kDown] = {0, 1, 2, 3, 4, 5, 4, 6};

  const Filters& filters_;
  int width_, rows_;
  Plane across_, row_;
  std::vector<Tap> down_[kDown];
};

/// CIELAB, with chroma that shrinks in the dark (the Hunt effect, section 4.1.2).
SSFX_INLINE Floats3 hunt_lab(Floats3 rgb) {
  constexpr float kKnee = 6.0F / 29;
  const Floats3 f = each(kToRelative * rgb, [](Floats t) {
    return select(t > kKnee * kKnee * kKnee, exp2(log2(t) * (1.0F / 3)),
                  t * (1 / (3 * kKnee * kKnee)) + 4.0F / 29);
  });
  const Floats lightness = 116 * f.y - 16;
  return {lightness, 5 * lightness * (f.x - f.y), 2 * lightness * (f.y - f.z)};
}

/// The HyAB distance, to the power 0.7.
SSFX_INLINE Floats color_distance(Floats3 a, Floats3 b) {
  const Floats3 d = hunt_lab(a) - hunt_lab(b);
  return pow(abs(d.x) + length(Floats2{d.y, d.z}), 0.7F);
}

/// Raises `errors` to those at one exposure.
void raise_errors(const Planes<3>& reference, const Planes<3>& test, std::optional<float> exposure,
                  const Filters& filters, Plane& errors) {
  for_each_tile(
      errors.bounds(), 256, 96, [&](Box tile) __attribute__((flatten)) {
        // Small distances get most of the range: the first 40% reach an error of 0.95.
        const Floats greatest_distance = color_distance(Vec3{0, 1, 0}, Vec3{0, 0, 1});
        Percept a(reference, exposure, tile, filters);
        Percept b(test, exposure, tile, filters);
        for (int y = 0; y < tile.height; ++y) {
          a.filter_row(y);
          b.filter_row(y);
          for (int x = 0; x < tile.width; x += kLanes) {
            const Floats share = color_distance(a.color(x), b.color(x)) / greatest_distance;
            const Floats color =
                min(share * (0.95F / 0.4F), 0.95F + (share - 0.4F) * (0.05F / 0.6F));
            const Floats2 change = a.features(x) - b.features(x);
            const Floats feature =
                sqrt(max(abs(change.x), abs(change.y)) * (1 / std::numbers::sqrt2_v<float>));
            float* error = errors.row(tile.y + y) + tile.x + x;
            store(max(load(error), pow(color, 1 - feature)), error);
          }
        }
      });
}

}  // namespace

Plane ldr_flip(const Planes<3>& reference, const Planes<3>& test, float ppd) {
  Plane errors(reference[0].width(), reference[0].height(), 0);
  raise_errors(reference, test, std::nullopt, Filters(ppd), errors);
  return errors;
}

Plane hdr_flip(const Planes<3>& reference, const Planes<3>& test, float ppd) {
  const Box bounds = reference[0].bounds();
  std::vector<float> luminances;
  for (int y = 0; y < bounds.height; ++y) {
    for (int x = 0; x < bounds.width; ++x) {
      const float luminance = dot(vec3_at(reference, x, y), kToXyz.y);
      if (std::isfinite(luminance)) luminances.push_back(luminance);
    }
  }
  // The exposures run from the one that brings the brightest pixel to 0.85, to the one that brings
  // the median there.
  constexpr float kTarget = 0.85F;
  constexpr float kHalfSlope = (kB - kTarget * kD) / (kA - kTarget * kC) / 2;
  const float light =
      std::sqrt(square(kHalfSlope) + kTarget * kE / (kA - kTarget * kC)) - kHalfSlope;
  const auto exposure_for = [&](float share) {
    return std::log2(light / std::clamp(quantile(luminances, share),
                                        std::numeric_limits<float>::epsilon(), 1e15F));
  };
  const float start = exposure_for(1);
  const float range = exposure_for(0.5F) - start;
  const int count = std::max(ceil_int(range), 2);
  const Filters filters(ppd);
  Plane errors(bounds.width, bounds.height, 0);
  for (int i = 0; i < count; ++i)
    raise_errors(reference, test,
                 start + range * static_cast<float>(i) / static_cast<float>(count - 1), filters,
                 errors);
  return errors;
}

SSFX_SIMD_END

SSFX_EXPORT(Plane, ldr_flip, (const Planes<3>& reference, const Planes<3>& test, float ppd),
            (reference, test, ppd))
SSFX_EXPORT(Plane, hdr_flip, (const Planes<3>& reference, const Planes<3>& test, float ppd),
            (reference, test, ppd))

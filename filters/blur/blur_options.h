#pragma once

#include "filters/kernels/dual_blur.h"
#include "filters/kernels/gaussian.h"
#include "lib/options/options.h"

namespace ssfx {

/// The options that `blur` and `bloom` share.
struct BlurOptions {
  Options& option;
  /// The default first.
  std::string_view methods;

  const int method = option.choice<int>(
      "method", methods,
      "The kind of blur; --sigma picks gaussian, and --levels or --offset picks dual");
  const float sigma = option.number("sigma", 2, {0, 2000, "pixels"},
                                    "The Gaussian blur's size, as its standard deviation");
  const int levels =
      option.integer("levels", 3, {1, 16}, "The dual blur's size; each level doubles it");
  const float offset =
      option.number("offset", 1, {0, 64, "texels"},
                    "Widens the dual blur between levels, by spreading its samples");

  bool is_dual() const {
    const bool dual_options = option.given("levels") || option.given("offset");
    if (!option.given("method") && dual_options != option.given("sigma")) return dual_options;
    return method == index_among(methods, "dual");
  }

  void check() const {
    option.only("sigma", !is_dual(), "with --method gaussian");
    option.only("levels|offset", is_dual(), "with --method dual");
  }

  Plane blurred(const Plane& plane, float pixel_aspect) const {
    const Vec2 round{1, pixel_aspect};
    if (is_dual() && option.pixel_scale() !=
                         1) {  // Levels come in whole steps, so a proxy matches their variance.
      const float variance =
          (1 + square(offset) * 11 / 6) * (std::pow(4.0F, static_cast<float>(levels)) - 1) / 3;
      return gaussian_blur(plane,
                           round * std::min(std::sqrt(variance) * option.pixel_scale(), 2000.0F));
    }
    return is_dual() ? dual_blur(plane, levels, round * offset)
                     : gaussian_blur(plane, round * sigma);
  }
};

}  // namespace ssfx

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

  const int method =
      option.choice<int>("method", methods, "Implied by --sigma, --levels or --offset");
  const float sigma =
      option.number("sigma", 2, {0, 2000, "pixels"}, "The Gaussian's standard deviation");
  const int levels =
      option.integer("levels", 3, {1, 16}, "How often the dual blur halves the picture");
  const float offset = option.number("offset", 1, {0, 64, "texels"}, "How far out its taps lie");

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
    return is_dual() ? dual_blur(plane, levels, round * offset)
                     : gaussian_blur(plane, round * sigma);
  }
};

}  // namespace ssfx

#pragma once

#include <doctest/doctest.h>

#include <random>

#include "lib/scene/frame.h"

namespace ssfx::testing {

inline constexpr Box kAwkwardSizes[] = {
    {0, 0, 1, 1}, {0, 0, 3, 1000}, {0, 0, 257, 2}, {0, 0, 67, 45}};

/// Runs `check` on each vector target that the CPU has.
void on_each_target(FunctionRef<void()> check);
/// And at each awkward size.
void at_each_size(FunctionRef<void(Box)> check);

/// As `plane_of`, with NaN in the padding: what lies there must not matter.
Plane nan_padded_plane(Box size, FunctionRef<double(int, int)> value);
Plane random_plane(Box size, unsigned seed);
/// NaN if either holds one.
double greatest_difference(const Plane& a, const Plane& b);
double greatest_difference(const ColorPlanes& a, const ColorPlanes& b);
/// With pixel centres at +0.5, and borders clamped.
double bilinear(const Plane& plane, double x, double y);

using Passes = std::vector<std::pair<std::string, Plane>>;
/// Its R, G, B and A are copies of one plane.
Frame grey_frame(const Plane& plane, const Passes& passes = {});
/// Balls over a floor under a clear sky, with every pass and a camera.
Frame scene_frame(Box size);

/// The colour after the chain.
ColorPlanes after(const std::string& chain, Frame frame);

}  // namespace ssfx::testing

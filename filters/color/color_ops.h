// The steps that most colour transforms are made of, as the Common LUT Format (Academy S-2014-006)
// defines them, run on whole vectors of pixels.
#pragma once

#include <functional>
#include <span>
#include <variant>
#include <vector>

#include "lib/base/plane.h"

namespace ssfx {

/// Red, green and blue of `count` pixels, padded to whole vectors.
struct RgbRun {
  std::array<float*, 3> channels;
  int count;
};

namespace color_op {

/// `clamp(scale * c + offset, low, high)`.
struct Scale {
  Vec3 scale = grey(1), offset;
  float low = -kInfinity, high = kInfinity;
};

struct Matrix {
  Mat3 matrix;
  Vec3 offset;
};

/// `gain * shape(scale * x + shift) + lift` above the knee, and `slope * x + intercept` up to it.
struct Curve {
  enum class Shape : uint8_t { kLog2, kExp2, kPower };
  Shape shape = Shape::kPower;
  float power = 1, scale = 1, shift = 0, gain = 1, lift = 0;
  float knee = -kInfinity, slope = 0, intercept = 0;
  /// Whether negative values go through it without their sign.
  bool mirrored = false;
};
using Curves = std::array<Curve, 3>;

/// A table for each channel, or one for all three.
struct Tables {
  /// Each entry's value and the step to the next, and room for a wide load after the last.
  std::vector<std::vector<float>> entries;
  int length = 0;
  /// Whether it has an entry for each half float, and not for even steps of 0..1.
  bool by_half = false;
};

/// A table over the unit cube. Red varies fastest.
struct Cube {
  /// Red, green and blue of each entry, and room for a wide load after the last.
  std::vector<float> entries;
  int side = 0;
  bool tetrahedral = false;
};

/// Anything else.
using Other = std::function<void(RgbRun)>;

}  // namespace color_op

using ColorOp = std::variant<color_op::Scale, color_op::Matrix, color_op::Curves, color_op::Tables,
                             color_op::Cube, color_op::Other>;

/// Runs the steps in turn, in place.
void apply_color_ops(std::span<const ColorOp> ops, RgbRun run);

}  // namespace ssfx

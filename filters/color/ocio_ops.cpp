#include "filters/color/ocio_ops.h"

namespace ssfx {
namespace {

using color_op::Curve;
using ColorOps = std::vector<ColorOp>;

/// Lets the last entry of a table be read by a load of four floats.
constexpr size_t kTablePadding = 4;

Vec3 rgb_of(const double* values) {
  return {static_cast<float>(values[0]), static_cast<float>(values[1]),
          static_cast<float>(values[2])};
}

bool is_inverse(const ocio::Transform& transform) {
  return transform.getDirection() == ocio::TRANSFORM_DIR_INVERSE;
}

/// A table's NaN and infinities, as OpenColorIO takes them.
float made_finite(float value) {
  constexpr float kMost = std::numeric_limits<float>::max();
  return std::isnan(value) ? 0 : std::clamp(value, -kMost, kMost);
}

/// Of a logarithm or a power. A flat foot stays flat.
Curve inverted(const Curve& curve) {
  const float slope = curve.slope == 0 ? 0 : 1 / curve.slope;
  return {.shape = curve.shape == Curve::Shape::kLog2 ? Curve::Shape::kExp2 : curve.shape,
          .power = 1 / curve.power,
          .scale = 1 / curve.gain,
          .shift = -curve.lift / curve.gain,
          .gain = 1 / curve.scale,
          .lift = -curve.shift / curve.scale,
          .knee = std::isinf(curve.knee) ? curve.knee : curve.slope * curve.knee + curve.intercept,
          .slope = slope,
          .intercept = -curve.intercept * slope,
          .mirrored = curve.mirrored};
}

/// `forward(channel)` gives each channel's curve.
template <class Forward>
color_op::Curves curves_of(const ocio::Transform& transform, const Forward& forward) {
  color_op::Curves curves;
  for (int i = 0; i < 3; ++i) curves[i] = is_inverse(transform) ? inverted(forward(i)) : forward(i);
  return curves;
}

Curve logarithm(double base, double log_slope = 1) {
  return {.shape = Curve::Shape::kLog2, .gain = static_cast<float>(log_slope / std::log2(base))};
}

template <class Log>
Curve affine_logarithm(const Log& log, int channel) {
  double values[4][3] = {};
  log.getLogSideSlopeValue(values[0]);
  log.getLogSideOffsetValue(values[1]);
  log.getLinSideSlopeValue(values[2]);
  log.getLinSideOffsetValue(values[3]);
  Curve curve = logarithm(log.getBase(), values[0][channel]);
  curve.lift = rgb_of(values[1])[channel];
  curve.scale = rgb_of(values[2])[channel];
  curve.shift = rgb_of(values[3])[channel];
  return curve;
}

Curve power_of(float power, ocio::NegativeStyle negatives) {
  return {.power = power,
          .knee = 0,
          .slope = negatives == ocio::NEGATIVE_PASS_THRU ? 1.0F : 0.0F,
          .mirrored = negatives == ocio::NEGATIVE_MIRROR};
}

// Each of these returns no steps for a form that it leaves to OpenColorIO.

ColorOps translate(const ocio::MatrixTransform& transform) {
  if (is_inverse(transform)) return {};
  double rows[16] = {};
  double offset[4] = {};
  transform.getMatrix(rows);
  transform.getOffset(offset);
  const Mat3 matrix{rgb_of(rows), rgb_of(rows + 4), rgb_of(rows + 8)};
  const Vec3 scale{matrix.x.x, matrix.y.y, matrix.z.z};
  if (matrix == diagonal(scale)) return {color_op::Scale{scale, rgb_of(offset)}};
  return {color_op::Matrix{matrix, rgb_of(offset)}};
}

ColorOps translate(const ocio::RangeTransform& range) {
  if (is_inverse(range) || range.getStyle() != ocio::RANGE_CLAMP) return {};
  color_op::Scale op;
  if (range.hasMinOutValue()) op.low = static_cast<float>(range.getMinOutValue());
  if (range.hasMaxOutValue()) op.high = static_cast<float>(range.getMaxOutValue());
  if (range.hasMinOutValue() && range.hasMaxOutValue()) {
    const double scale = (range.getMaxOutValue() - range.getMinOutValue()) /
                         (range.getMaxInValue() - range.getMinInValue());
    op.scale = grey(static_cast<float>(scale));
    op.offset = grey(static_cast<float>(range.getMinOutValue() - scale * range.getMinInValue()));
  }
  return {op};
}

ColorOps translate(const ocio::LogTransform& log) {
  return {curves_of(log, [&](int /*channel*/) { return logarithm(log.getBase()); })};
}

ColorOps translate(const ocio::LogAffineTransform& log) {
  return {curves_of(log, [&](int channel) { return affine_logarithm(log, channel); })};
}

ColorOps translate(const ocio::LogCameraTransform& log) {
  double knees[3] = {};
  double slopes[3] = {};
  log.getLinSideBreakValue(knees);
  const bool has_slopes = log.getLinearSlopeValue(slopes);
  return {curves_of(log, [&](int channel) {
    Curve curve = affine_logarithm(log, channel);
    curve.knee = rgb_of(knees)[channel];
    const float inner = curve.scale * curve.knee + curve.shift;
    curve.slope = has_slopes ? rgb_of(slopes)[channel]
                             : curve.gain * curve.scale / (inner * std::numbers::ln2_v<float>);
    curve.intercept = curve.gain * std::log2(inner) + curve.lift - curve.slope * curve.knee;
    return curve;
  })};
}

ColorOps translate(const ocio::ExponentTransform& exponent) {
  double powers[4] = {};
  exponent.getValue(powers);
  if (*std::ranges::min_element(powers) <= 0) return {};
  return {curves_of(exponent, [&](int channel) {
    return power_of(rgb_of(powers)[channel], exponent.getNegativeStyle());
  })};
}

/// The line leaves the power where their values and slopes agree.
ColorOps translate(const ocio::ExponentWithLinearTransform& exponent) {
  double powers[4] = {};
  double offsets[4] = {};
  exponent.getGamma(powers);
  exponent.getOffset(offsets);
  for (int i = 0; i < 3; ++i) {
    if (powers[i] < 1.001 || offsets[i] < 0.001) return {};  // The line has no slope or no end.
  }
  return {curves_of(exponent, [&](int channel) {
    const float offset = rgb_of(offsets)[channel];
    Curve curve = power_of(rgb_of(powers)[channel], exponent.getNegativeStyle());
    curve.scale = 1 / (1 + offset);
    curve.shift = offset / (1 + offset);
    curve.knee = offset / (curve.power - 1);
    curve.slope = std::pow(curve.scale * curve.knee + curve.shift, curve.power) / curve.knee;
    return curve;
  })};
}

ColorOps translate(const ocio::CDLTransform& cdl) {
  if (is_inverse(cdl)) return {};
  double slope_offset_power[9] = {};
  double luma[3] = {};
  cdl.getSOP(slope_offset_power);
  cdl.getSatLumaCoefs(luma);
  const color_op::Scale limits =
      cdl.getStyle() == ocio::CDL_ASC ? color_op::Scale{.low = 0, .high = 1} : color_op::Scale{};
  const auto saturation = static_cast<float>(cdl.getSat());
  const auto row = [&](Vec3 own) { return lerp(rgb_of(luma), own, saturation); };
  return {color_op::Scale{rgb_of(slope_offset_power), rgb_of(slope_offset_power + 3), limits.low,
                          limits.high},
          curves_of(cdl,
                    [&](int channel) {
                      return power_of(rgb_of(slope_offset_power + 6)[channel],
                                      ocio::NEGATIVE_PASS_THRU);
                    }),
          color_op::Matrix{{row({1, 0, 0}), row({0, 1, 0}), row({0, 0, 1})}}, limits};
}

ColorOps translate(const ocio::Lut1DTransform& lut) {
  if (is_inverse(lut) || lut.getHueAdjust() != ocio::HUE_NONE) return {};
  const size_t length = lut.getLength();
  color_op::Tables tables{{3, std::vector<float>(2 * length + kTablePadding)},
                          static_cast<int>(length),
                          lut.getInputHalfDomain()};
  auto& entries = tables.entries;
  for (size_t i = 0; i < length; ++i) {
    lut.getValue(i, entries[0][2 * i], entries[1][2 * i], entries[2][2 * i]);
    for (std::vector<float>& channel : entries) {
      channel[2 * i] = made_finite(channel[2 * i]);
      if (i > 0) channel[2 * i - 1] = made_finite(channel[2 * i] - channel[2 * i - 2]);
    }
  }
  if (entries[0] == entries[1] && entries[0] == entries[2]) entries.resize(1);
  return {std::move(tables)};
}

ColorOps translate(const ocio::Lut3DTransform& lut) {
  const size_t side = lut.getGridSize();
  if (is_inverse(lut) || side < 2) return {};
  const ocio::Interpolation asked = lut.getInterpolation();
  color_op::Cube cube{std::vector<float>(3 * side * side * side + kTablePadding),
                      static_cast<int>(side),
                      asked == ocio::INTERP_TETRAHEDRAL || asked == ocio::INTERP_BEST};
  for (size_t i = 0; i < side * side * side; ++i) {
    float* entry = &cube.entries[3 * i];
    lut.getValue(i % side, i / side % side, i / side / side, entry[0], entry[1], entry[2]);
    std::transform(entry, entry + 3, entry, made_finite);
  }
  return {std::move(cube)};
}

template <class... Kinds>
ColorOps translate_if_one_of(const ocio::Transform& transform) {
  ColorOps ops;
  const auto attempt = [&](const auto* known) {
    if (known != nullptr) ops = translate(*known);
  };
  (attempt(dynamic_cast<const Kinds*>(&transform)), ...);
  return ops;
}

/// The steps carry no alpha, so they cannot stand in where a matrix takes colour from it.
bool reads_alpha(const ocio::Transform& transform) {
  double rows[16] = {};
  if (const auto* matrix = dynamic_cast<const ocio::MatrixTransform*>(&transform)) {
    matrix->getMatrix(rows);
  }
  return rows[3] != 0 || rows[7] != 0 || rows[11] != 0;
}

color_op::Other left_to_ocio(const ocio::Processor& processor) {
  return [cpu = processor.getDefaultCPUProcessor()](RgbRun run) {
    // OpenColorIO is quickest on packed RGBA.
    const Buffer memory(sizeof(Pixel) * run.count);
    Pixel* __restrict packed = memory.as<Pixel>();
    const auto [red, green, blue] = run.channels;
    for (int x = 0; x < run.count; ++x) packed[x] = {red[x], green[x], blue[x], 1};
    ocio::PackedImageDesc pixels(packed, run.count, 1, 4);
    cpu->apply(pixels);
    for (int x = 0; x < run.count; ++x) {
      red[x] = packed[x].r;
      green[x] = packed[x].g;
      blue[x] = packed[x].b;
    }
  };
}

}  // namespace

std::vector<ColorOp> color_ops_of(const ocio::Processor& processor) {
  const auto steps =
      processor.getOptimizedProcessor(ocio::OPTIMIZATION_DEFAULT)->createGroupTransform();
  ColorOps ops;
  auto others = ocio::GroupTransform::Create();
  const auto hand_over = [&] {
    if (others->getNumTransforms() == 0) return;
    ops.emplace_back(left_to_ocio(*ocio::Config::CreateRaw()->getProcessor(others)));
    others = ocio::GroupTransform::Create();
  };
  for (int i = 0; i < steps->getNumTransforms(); ++i) {
    const ocio::TransformRcPtr& step = steps->getTransform(i);
    if (reads_alpha(*step)) return {left_to_ocio(processor)};
    ColorOps own =
        translate_if_one_of<ocio::MatrixTransform, ocio::RangeTransform, ocio::LogTransform,
                            ocio::LogAffineTransform, ocio::LogCameraTransform,
                            ocio::ExponentTransform, ocio::ExponentWithLinearTransform,
                            ocio::CDLTransform, ocio::Lut1DTransform, ocio::Lut3DTransform>(*step);
    if (own.empty()) {
      others->appendTransform(step);
      continue;
    }
    hand_over();
    std::ranges::move(own, std::back_inserter(ops));
  }
  hand_over();
  return ops;
}

}  // namespace ssfx

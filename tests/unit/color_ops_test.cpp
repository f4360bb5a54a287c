// Each step that ssfx takes over from OpenColorIO, against OpenColorIO's own processor.
#include <sstream>

#include "filters/color/ocio_ops.h"
#include "tests/unit/support.h"

namespace ssfx::testing {
namespace {

/// Mostly within 0..1, with negative, tiny and large values, ties and a table's corners.
Planes<3> probe_colors() {
  constexpr Box kSize{0, 0, 3001, 1};
  constexpr double kSpecial[] = {0, 1, 0.5, 0.25, -0.3, 1e-6, -3e-5, 0.003, 1.7, 40};
  Planes<3> colors;
  int digit = 1;
  for (Plane& channel : colors) {
    const Plane random = random_plane(kSize, digit);
    channel = nan_padded_plane(kSize, [&](int x, int /*y*/) {
      return x < 1000 ? kSpecial[x / digit % 10] : 1.2 * random.at(x, 0) - 0.1;
    });
    digit *= 10;
  }
  return colors;
}

/// Returns how many steps are left to OpenColorIO.
size_t check_against_ocio(const ocio::ConstProcessorRcPtr& processor) {
  const auto exact = static_cast<ocio::OptimizationFlags>(ocio::OPTIMIZATION_DEFAULT &
                                                          ~ocio::OPTIMIZATION_FAST_LOG_EXP_POW);
  const auto theirs = processor->getOptimizedCPUProcessor(exact);
  const std::vector<ColorOp> ops = color_ops_of(*processor);
  const size_t others = std::ranges::count_if(
      ops, [](const ColorOp& op) { return std::holds_alternative<color_op::Other>(op); });
  const Planes<3> colors = probe_colors();
  on_each_target([&] {
    Planes<3> ours = clone(colors);
    apply_color_ops(ops, {{ours[0].row(0), ours[1].row(0), ours[2].row(0)}, ours[0].width()});
    int wrong = 0;
    for (int x = 0; x < ours[0].width(); ++x) {
      float pixel[] = {colors[0].at(x, 0), colors[1].at(x, 0), colors[2].at(x, 0), 1};
      theirs->applyRGBA(pixel);
      for (int i = 0; i < 3; ++i) {
        // Its own steps run with its quick logarithms and powers.
        const float allowed = (others > 0 ? 2e-4F : 1e-5F) * std::max(1.0F, std::abs(pixel[i]));
        const bool overflows = pixel[i] > 1e30F && ours[i].at(x, 0) > 1e30F;
        wrong += overflows || std::abs(ours[i].at(x, 0) - pixel[i]) <= allowed ? 0 : 1;
      }
    }
    CHECK(wrong == 0);
  });
  return others;
}

/// A transform as a config writes it.
ocio::ConstProcessorRcPtr processor_of(const std::string& transform, bool inverse = false) {
  std::istringstream text(
      "ocio_profile_version: 2\nroles: {default: a}\ncolorspaces:\n"
      "  - !<ColorSpace> {name: a}\n"
      "  - !<ColorSpace> {name: b, from_scene_reference: " +
      transform + "}\n");
  return ocio::Config::CreateFromStream(text)->getProcessor(inverse ? "b" : "a",
                                                            inverse ? "a" : "b");
}

ocio::ConstProcessorRcPtr processor_of(const ocio::TransformRcPtr& transform) {
  return ocio::Config::CreateRaw()->getProcessor(transform);
}

TEST_CASE("formulas run as vector code both ways, and give OpenColorIO's values") {
  const std::string matrix = "0.9, 0.2, 0, 0, 0.1, 1.1, -0.2, 0, 0, 0.3, 0.7, 0, 0, 0, 0, 1";
  const std::string stretched = "min_out_value: -1, max_out_value: 2";
  const std::string offsets = "offset: [0.055, 0.099, 0.16, 0]";
  const std::string log =
      "base: 10, log_side_slope: [0.25, 0.3, 0.35], log_side_offset: 0.6, lin_side_slope: [5, 4, "
      "3], lin_side_offset: 0.05";
  for (const std::string& transform :
       Strings{"!<MatrixTransform> {matrix: [" + matrix + "], offset: [0.1, 0, -0.2, 0]}",
               "!<AllocationTransform> {allocation: lg2, vars: [-8, 4, 0.004]}",
               "!<RangeTransform> {min_in_value: 0.1, max_in_value: 0.8, " + stretched + "}",
               "!<RangeTransform> {min_in_value: 0.2, min_out_value: 0.2}",
               "!<RangeTransform> {max_in_value: 0.7, max_out_value: 0.7}",
               "!<LogTransform> {base: 3}", "!<LogAffineTransform> {" + log + "}",
               "!<LogCameraTransform> {lin_side_break: [0.01, 0.02, 0.1], " + log + "}",
               "!<LogCameraTransform> {lin_side_break: 0.1, linear_slope: [2, 3, 4], " + log + "}",
               "!<ExponentTransform> {value: [2.2, 0.8, 1.5, 1]}",
               "!<ExponentTransform> {value: [2.2, 0.8, 1.5, 1], style: mirror}",
               "!<ExponentTransform> {value: [2.2, 0.8, 1.5, 1], style: pass_thru}",
               "!<ExponentWithLinearTransform> {gamma: [2.4, 2.2, 3, 1], " + offsets + "}",
               "!<ExponentWithLinearTransform> {gamma: 2.4, offset: 0.055, style: mirror}"}) {
    for (const bool inverse : {false, true}) {
      INFO(transform, " inverse: ", inverse);
      CHECK(check_against_ocio(processor_of(transform, inverse)) == 0);
    }
  }
}

TEST_CASE("a CDL runs as vector code, and its inverse through OpenColorIO") {
  for (const std::string style : {"asc", "noclamp"}) {
    const std::string cdl =
        "!<CDLTransform> {slope: [1.2, 0.9, 1], offset: [0.05, -0.1, 0], power: [1.3, 0.8, 1], "
        "sat: 1.4, style: " +
        style + "}";
    CHECK(check_against_ocio(processor_of(cdl)) == 0);
    CHECK(check_against_ocio(processor_of(cdl, true)) == 1);
  }
}

TEST_CASE("1D tables give OpenColorIO's values: even, by half, and inverted") {
  for (const size_t length : {2, 17, 65536}) {
    for (const float spread : {0.0F, 0.3F}) {
      INFO(length, " ", spread);
      const auto table = ocio::Lut1DTransform::Create(length, length == 65536);
      for (size_t i = 0; i < length; ++i) {
        Vec3 x;
        table->getValue(i, x.x, x.y, x.z);
        const auto curve = [&](float bend) { return std::asinh(bend * x.x) + 0.1F; };
        table->setValue(i, curve(3), curve(3 + spread), curve(3 - spread));
      }
      CHECK(check_against_ocio(processor_of(table)) == 0);
      table->setDirection(ocio::TRANSFORM_DIR_INVERSE);
      CHECK(check_against_ocio(processor_of(table)) == 0);
      table->setDirection(ocio::TRANSFORM_DIR_FORWARD);
      table->setHueAdjust(ocio::HUE_DW3);
      CHECK(check_against_ocio(processor_of(table)) == 1);
    }
  }
}

TEST_CASE("3D tables give OpenColorIO's values under each interpolation") {
  std::mt19937 dice(5);
  const auto random = [&] { return std::uniform_real_distribution(-0.2F, 1.3F)(dice); };
  for (const size_t side : {2, 5, 9}) {
    const auto cube = ocio::Lut3DTransform::Create(side);
    for (size_t i = 0; i < side * side * side; ++i) {
      cube->setValue(i % side, i / side % side, i / side / side, random(), random(), random());
    }
    for (const auto interpolation :
         {ocio::INTERP_NEAREST, ocio::INTERP_LINEAR, ocio::INTERP_DEFAULT, ocio::INTERP_TETRAHEDRAL,
          ocio::INTERP_BEST}) {
      INFO(side, " ", interpolation);
      cube->setInterpolation(interpolation);
      CHECK(check_against_ocio(processor_of(cube)) == 0);
    }
  }
}

TEST_CASE("other steps go through OpenColorIO, in their place") {
  CHECK(check_against_ocio(processor_of(
            "!<GroupTransform> {children: [!<ExponentTransform> {value: 1.5}, "
            "!<FixedFunctionTransform> {style: ACES_Glow10}, !<FixedFunctionTransform> {style: "
            "ACES_DarkToDim10}, !<RangeTransform> {min_in_value: 0.1, min_out_value: 0.1}, "
            "!<ExposureContrastTransform> {style: linear, exposure: 0.5, contrast: 1.2}]}")) == 2);
  CHECK(check_against_ocio(processor_of(
            "!<GroupTransform> {children: [!<MatrixTransform> {offset: [0, 0, 0, 0.5]}, "
            "!<ExponentTransform> {value: 2}, !<MatrixTransform> {matrix: [1, 0, 0, 0.3, 0, 1, 0, "
            "0, 0, 0, 1, 0, 0, 0, 0, 1]}]}")) == 1);
}

}  // namespace
}  // namespace ssfx::testing

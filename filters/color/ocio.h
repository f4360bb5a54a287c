// OpenColorIO behind a small door, so that its header stays out of the effects.
#pragma once

#include <string>

#include "filters/color/color_ops.h"

namespace ssfx {

/// Errors are UsageErrors that carry OpenColorIO's message.
struct ColorTransform {
  static ColorTransform from_file(const std::string& path);
  /// Empty names stand for the config's defaults, and for its scene-linear space.
  static ColorTransform from_view(const std::string& config, std::string display, std::string view,
                                  std::string from, const std::string& look);

  /// The config of the Blender that is installed.
  static std::string blender_config();

  /// Changes the first row of `row`, in place.
  void apply(Planes<3>& row) const {
    apply_color_ops(ops, {{row[0].row(0), row[1].row(0), row[2].row(0)}, row[0].width()});
  }

  std::vector<ColorOp> ops;
  /// A view's two ends, by the config's names.
  std::string source, display;
};

}  // namespace ssfx

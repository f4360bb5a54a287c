// OpenColorIO behind a small door, so that its header stays out of the effects.
#pragma once

#include <memory>
#include <string>

#include "lib/base/plane.h"

namespace ssfx {

/// Errors are UsageErrors that carry OpenColorIO's message.
class ColorTransform {
 public:
  static ColorTransform from_file(const std::string& path);
  /// Empty names stand for the config's defaults, and for its scene-linear space.
  static ColorTransform from_view(const std::string& config, std::string display, std::string view,
                                  std::string from);

  /// Transforms row `y` of the colour, without its premultiplication, into row 0 of `row`.
  void apply(const ColorPlanes& color, int y, Planes<3>& row) const;

 private:
  struct Processor;
  std::shared_ptr<const Processor> processor_;
};

}  // namespace ssfx

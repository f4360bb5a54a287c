// The pictures of the HTML report.
#pragma once

#include "cli/diff/pairs.h"
#include "lib/compare/compare.h"

namespace ssfx {

/// PNG files. Any may be empty, where there is nothing to show.
struct LayerPictures {
  std::string name;
  /// Expected and actual; and the same 6 stops darker, if the layer is brighter than white.
  std::array<std::string, 2> sides, dark_sides;
  std::string errors;
  /// Where it matters most, in 0..1 of the picture: left, top, width and height.
  std::array<double, 4> focus{0.5, 0.5, 0, 0};
};

/// FLIP's map if there is one, else the heat map.
ColorPlanes error_map(const Difference& difference, const Limits& limits);

/// The colour, and then the other layers that differ most. `in_full` keeps more pixels and layers.
std::vector<LayerPictures> draw_layers(const FilePair& pair, const Difference& difference,
                                       const Limits& limits, bool in_full);

}  // namespace ssfx

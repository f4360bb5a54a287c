#pragma once

#include "lib/chain/matte.h"

namespace ssfx {

/// Takes what is selected out of a frame, so that an effect sees it alone, and puts the result
/// back.
class Isolation {
 public:
  /// Leaves the frame with the selected part of its colour.
  Isolation(Frame& frame, const Matte& selection);

  /// For an effect that changed the colour where it is.
  void add_back(Frame& frame) const;
  /// For one that moved or spread it: the result goes over the rest, which is filled in behind it.
  void lay_back(const ColorPlanes& result, Frame& frame) const;

 private:
  Box window_;
  Plane coverage_, selected_alpha_;
  ColorPlanes rest_;
};

/// The selected part of the frame's colour.
ColorPlanes selected_color(Frame& frame, const Matte& selection);

}  // namespace ssfx

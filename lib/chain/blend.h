// --mix, --mask and --select, which every effect has.
#pragma once

#include "lib/chain/matte.h"
#include "lib/options/options.h"

namespace ssfx {

/// How much of an effect each pixel gets.
struct Blend {
  float mix = 1;
  /// In 0..1; empty for all of the frame.
  Plane mask;
  /// The part of each pixel that the effect acts on; empty for all. Mixed pixels have it fragment
  /// by fragment.
  Plane selection;

  bool is_whole() const { return mix == 1 && !mask; }
};

struct BlendOptions {
  Options& option;
  const float mix = option.number("mix", 1, kShare, "Blends the result with the input");
  const std::string mask = option.source("mask",
                                         "Applies the effect only where this matte is white: a "
                                         "pass, a file, object=NAME, id=3,5 or depth=2,6");
  const bool invert =
      option.flag("invert-mask", "Applies the effect where the mask is black instead");
  const std::string select = option.source(
      "select", "Picks what the effect acts on, as --mask does, but lets the result spill past it");

  void check() const;
  /// Without the selection, which each effect takes in its own way.
  Blend of(Frame& frame) const;
};

}  // namespace ssfx

// --mix and --mask, which every effect has.
#pragma once

#include "lib/options/options.h"
#include "lib/scene/frame.h"

namespace ssfx {

/// How much of an effect each pixel gets.
struct Blend {
  float mix = 1;
  /// In 0..1; empty for all of the frame.
  Plane mask;

  bool is_whole() const { return mix == 1 && !mask; }
};

struct BlendOptions {
  Options& option;
  const float mix = option.number("mix", 1, kShare, "Blends the result with the input");
  const std::string mask =
      option.source("mask", "Does so by pixel; id=3,5 picks objects by their index");
  const bool invert = option.flag("invert-mask", "Flips the mask");

  void check() const;
  Blend of(Frame& frame) const;
};

/// A SOURCE as 0..1: its only channel, its alpha if that varies, or else the mean of its colour.
/// `id=3,5` is 1 on those objects.
Plane read_mask(Frame& frame, const std::string& source, const std::string& folder);

}  // namespace ssfx

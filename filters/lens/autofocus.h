#pragma once

#include "lib/options/options.h"
#include "lib/scene/frame.h"

namespace ssfx {

/// Finds the depth to focus on. It reads the frames around from disk, so that any selection or
/// shard of a shot gets the same.
struct Autofocus {
  const Options& option;
  /// In 0..1 of the picture. It is used without a `matte`, and while that is out of the shot.
  Vec2 point;
  std::string matte;
  /// The frames that it eases over.
  int smoothing = 0;

  float depth(Frame& frame) const;
};

}  // namespace ssfx

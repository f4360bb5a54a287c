// What an effect is to the chain that runs it.
#pragma once

#include <set>

#include "lib/chain/about.h"
#include "lib/chain/blend.h"
#include "lib/fragments/silhouettes.h"

namespace ssfx {

/// What a temporal effect keeps from one frame to the next.
struct History {
  /// The last result, or the sum so far, over `screen`.
  ColorPlanes color;
  Screen screen;
  /// The frame that the sum will become, and how many are in it.
  std::optional<Frame> pending;
  int count = 0;
  /// The positions in the shot of the frames that failed before they came here.
  std::set<int> lost;
};

/// The frames that one result of a temporal effect takes.
struct TimeSpan {
  /// This many become one.
  int run = 1;
  /// Frames further back than this leave no trace.
  int earlier = 0;
};

/// The base of each effect's struct. Its members declare its options through `option`, and it has
/// whichever of `Runner`'s functions it needs (filters/effect.h).
struct Effect {
  Options& option;
  /// Set before the effect runs. The chain applies it.
  Blend blend;
  /// Null without --select, and unless the effect takes it in its own way.
  std::shared_ptr<const Matte> selection;
  /// An effect that shades only some pixels may say which in `fit`.
  std::optional<Box> shaded_area;
  /// One that works by depth may say there which silhouettes matter to it.
  Divider divider;
};

/// One effect with its options' values at one frame.
class Runner {
 public:
  virtual ~Runner() = default;

  virtual const About& about() const = 0;
  /// Throws a UsageError if the options do not go together.
  virtual void check() const = 0;
  /// Grows the data window, for an effect that draws outside it, and settles what it shades.
  virtual void fit(Frame& frame) = 0;
  /// The part of the frame's bounds that it shades.
  virtual Box area(Box bounds) const = 0;
  virtual const Divider& divider() const = 0;
  virtual void set_blend(Blend blend, std::shared_ptr<const Matte> selection) = 0;

  /// Whether it works through `prepare` and `shade_row`, and not through `apply`.
  virtual bool shades() const = 0;
  virtual void prepare(Frame& frame, const Fragments& fragments) = 0;
  /// With `keeps`, each fragment is left with its own result, hidden ones too.
  virtual void shade_row(ColorPlanes& color, int y, std::span<const MixedRun> mixed,
                         bool keeps) const = 0;
  virtual void apply(Frame& frame) = 0;

  virtual TimeSpan time_span() const = 0;
  /// Takes the next frame, or none at the end of the shot, and returns those that are finished.
  virtual std::vector<Frame> advance(std::optional<Frame> frame, History& history) = 0;
};

}  // namespace ssfx

// What an effect is to the chain that runs it. docs/architecture.md shows how to write one.
#pragma once

#include <set>

#include "lib/chain/blend.h"
#include "lib/chain/silhouettes.h"

namespace ssfx {

/// What an effect looks at and changes, which decides how it is run.
enum class Scope : uint8_t {
  /// It shades each pixel from that pixel alone, fused with the effects before it.
  kPixel,
  /// It needs the colour of the whole frame as the effects before it left it.
  kFrame,
  /// It shades by depth: a pixel on a silhouette is shaded twice, as near and as far.
  kSurfaces,
  /// It changes the frame's size, so it takes no --mix or --mask.
  kSize,
  /// It remembers earlier frames.
  kHistory,
  /// It changes the number of frames, so it takes no --mix or --mask.
  kCount,
};

struct About {
  std::string_view name;
  Scope scope = Scope::kPixel;
  std::string_view summary;
  /// What it cannot run without, whatever its options: roles, "camera" (a lens), and "world" (a
  /// camera with its place), separated by commas.
  std::string_view needs;
  /// Options that show it well on the render in test_images.
  std::string_view example;
  /// Its maths and what else the reference says, in Markdown.
  std::string_view details;

  constexpr bool blends() const { return scope != Scope::kSize && scope != Scope::kCount; }
  constexpr bool is_temporal() const { return scope == Scope::kHistory || scope == Scope::kCount; }
};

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
  virtual void set_blend(Blend blend) = 0;

  /// Whether it works through `prepare` and `shade_row`, and not through `apply`.
  virtual bool shades() const = 0;
  virtual void prepare(Frame& frame, const Silhouettes& silhouettes) = 0;
  virtual void shade_row(ColorPlanes& color, int y, std::span<const MixedRun> mixed) const = 0;
  virtual void apply(Frame& frame) = 0;

  virtual TimeSpan time_span() const = 0;
  /// Takes the next frame, or none at the end of the shot, and returns those that are finished.
  virtual std::vector<Frame> advance(std::optional<Frame> frame, History& history) = 0;
};

/// An entry of the list of effects.
struct EffectType {
  using Make = std::unique_ptr<Runner> (*)(Options&);
  EffectType(std::string_view family_name, Make maker);

  std::string_view family;
  Make make;
  About about;
  /// Its own, without --mix and --mask.
  std::vector<OptionSpec> options;

  /// With those.
  std::vector<OptionSpec> all_options() const;
};

using Catalog = std::span<const EffectType>;

/// Null if there is none of that name.
const EffectType* find_effect(Catalog catalog, std::string_view name);
Strings effect_names(Catalog catalog);
std::vector<OptionSpec> blend_options();

}  // namespace ssfx

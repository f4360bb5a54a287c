#include "lib/chain/run.h"

#include "lib/base/parallel.h"
#include "lib/chain/mend.h"

namespace ssfx {
namespace {

/// A step with its options' values at one frame.
struct Active {
  Active(const Step& of, int frame_number, const Mat3& from_rec709 = {}, float units_per_metre = 1)
      : step(of), options(of.arguments, frame_number, from_rec709, units_per_metre) {}
  Active(const Step& of, const Frame& frame)
      : Active(of, frame.place.number, frame.color_space().from_rec709,
               1 / frame.metres_per_unit()) {}

  const Step& step;
  Options options;
  const std::unique_ptr<Runner> runner = step.type->make(options);
  const BlendOptions blend{options};

  void begin(Frame& frame) const {
    runner->check();
    for (const std::string& note : options.notes()) frame.note(step.label() + note);
    if (!frame.mended && frame.has_color()) {
      if (const size_t count = count_non_finite(frame.color())) {
        mend(frame.edit_color());
        frame.note(fmt::format("mended {} with NaN or infinite colour", counted(count, "pixel")));
      }
      frame.mended = true;
    }
    runner->fit(frame);
    runner->set_blend(blend.of(frame));
  }
};

/// Effects that shade pixels, waiting to take turns on each row while it is in cache.
class Fusion {
 public:
  Fusion(Frame& frame, Timing& timing) : frame_(frame), timing_(timing) {}

  void add(std::unique_ptr<Active> effect) {
    if (effect->runner->about().scope == Scope::kSurfaces && frame_.has_depth() &&
        !frame_.channels().overrides.raw_edges) {
      silhouettes_ =
          find_silhouettes(frame_.color(), frame_.depth(), effect->runner->area(frame_.bounds()),
                           false, effect->runner->divider());
    }
    effect->runner->prepare(frame_, silhouettes_);
    effects_.push_back(std::move(effect));
  }

  void flush() {
    if (effects_.empty()) return;
    ColorPlanes& color = frame_.edit_color();
    for_each_row(color[0].height(), [&](int y) {
      std::span<const MixedRun> mixed = silhouettes_.row(y);
      for (const auto& effect : effects_) {
        effect->runner->shade_row(color, y, std::exchange(mixed, {}));  // They are the first one's.
      }
    });
    Strings names;
    for (const auto& effect : effects_) names.emplace_back(effect->runner->about().name);
    timing_.lap(join(names, " + "));
    effects_.clear();
    silhouettes_ = {};
  }

 private:
  Frame& frame_;
  Timing& timing_;
  std::vector<std::unique_ptr<Active>> effects_;
  Silhouettes silhouettes_;
};

}  // namespace

void run_steps(std::span<const Step> steps, Frame& frame, Timing& timing) {
  Fusion fusion(frame, timing);
  for (const Step& step : steps) {
    auto owner = std::make_unique<Active>(step, frame);
    const Active& effect = *owner;
    if (effect.blend.mix == 0) continue;
    // A mask may be taken from the colour.
    if (step.type->about.scope != Scope::kPixel || !effect.blend.mask.empty()) fusion.flush();
    try {
      effect.begin(frame);
      if (effect.runner->shades()) {
        fusion.add(std::move(owner));
      } else {
        effect.runner->apply(frame);
        timing.lap(std::string(step.type->about.name));
      }
    } catch (const Error&) {
      rethrow_with(step.label());
    }
  }
  fusion.flush();
}

std::vector<Frame> advance(const Step& step, std::optional<Frame> frame, History& history) try {
  const Active effect = frame ? Active(step, *frame) : Active(step, 0);
  if (frame) effect.begin(*frame);
  return effect.runner->advance(std::move(frame), history);
} catch (const Error&) {
  rethrow_with(step.label());
}

TimeSpan time_span(const Step& step, int frame_number) {
  return Active(step, frame_number).runner->time_span();
}

void run_alone(const Chain& chain, Frame& frame) {
  Chain steps = chain;
  std::erase_if(steps, [](const Step& step) { return step.type->about.is_temporal(); });
  Timing timing;
  run_steps(steps, frame, timing);
}

}  // namespace ssfx

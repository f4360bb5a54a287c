#include "lib/chain/run.h"

#include "lib/base/parallel.h"
#include "lib/chain/isolation.h"
#include "lib/fragments/from_deep.h"

namespace ssfx {
namespace {

/// A step with its options' values at one frame.
struct Active {
  Active(const Step& of, const FrameContext& context) : step(of), options(of.arguments, context) {}
  Active(const Step& of, const Frame& frame)
      : Active(of, FrameContext{frame.place.number, frame.color_space().from_rec709,
                                1 / frame.metres_per_unit(),
                                1 / static_cast<float>(frame.channels().overrides.proxy),
                                frame.screen().display_size()}) {}

  const Step& step;
  Options options;
  const std::unique_ptr<Runner> runner = step.type->make(options);
  const BlendOptions blend{options};

  /// Set by `begin`, for a selection that the chain has to apply.
  std::shared_ptr<const Matte> selection;

  void begin(Frame& frame) {
    runner->check();
    for (const std::string& note : options.notes()) frame.note(step.label() + note);
    frame.mend_color();
    // `fit` may ask whether the effect is whole, though masks are read over the window that it
    // leaves.
    runner->set_blend({.mix = blend.mask.empty() && blend.select.empty() ? blend.mix : 0}, nullptr);
    runner->fit(frame);
    Blend amounts = blend.of(frame);
    if (!blend.select.empty())
      selection = std::make_shared<const Matte>(frame, "select", blend.select, options.folder());
    const Selecting way = step.type->about.selecting;
    if (selection && way == Selecting::kAsMask) {
      const Plane mask = amounts.mask;
      amounts.mask = plane_of(frame.bounds(), [&](int x, int y) {
        return selection->coverage().at(x, y) * (mask ? mask.at(x, y) : 1);
      });
      selection.reset();
    }
    if (selection && way == Selecting::kUsual && step.type->about.scope == Scope::kSurfaces)
      amounts.selection = selection->coverage();
    runner->set_blend(std::move(amounts),
                      way == Selecting::kOwnWay ? std::exchange(selection, nullptr) : nullptr);
  }
};

/// Effects that shade pixels, waiting to take turns on each row while it is in cache.
class Fusion {
 public:
  Fusion(Frame& frame, Timing& timing) : frame_(frame), timing_(timing) {}

  void add(std::unique_ptr<Active> effect) {
    const Box area = effect->runner->area(frame_.bounds());
    if (effect->runner->about().scope == Scope::kSurfaces && frame_.has_depth()) {
      fragments_ = effect->selection
                       ? pack_fragments(effect->selection->fragments(frame_, true), area)
                       : find_fragments(frame_, area, effect->runner->divider());
    }
    effect->runner->prepare(frame_, fragments_);
    effects_.push_back(std::move(effect));
  }

  void flush() {
    if (effects_.empty()) return;
    ColorPlanes& color = frame_.edit_color();
    for_each_row(color[0].height(), [&](int y) {
      std::span<const MixedRun> mixed = fragments_.row(y);
      for (const auto& effect : effects_) {
        effect->runner->shade_row(color, y, std::exchange(mixed, {}),
                                  fragments_.are_deep);  // They are the first one's.
      }
    });
    if (fragments_.are_deep && frame_.deep_pixels()) store_in_samples(fragments_, frame_);
    for (const auto& effect : effects_) {
      if (effect->runner->about().scope != Scope::kPixel || effect->selection ||
          !frame_.deep_pixels())
        continue;
      shade_samples(frame_, [&](ColorPlanes& samples, int y) {
        effect->runner->shade_row(samples, y, {}, false);
      });
    }
    Strings names;
    for (const auto& effect : effects_) names.emplace_back(effect->runner->about().name);
    timing_.lap(join(names, " + "));
    effects_.clear();
    fragments_ = {};
  }

 private:
  Frame& frame_;
  Timing& timing_;
  std::vector<std::unique_ptr<Active>> effects_;
  Fragments fragments_;
};

void apply_whole(const Active& effect, Frame& frame) {
  if (effect.selection) {
    Frame layer = frame;  // Its passes may move, and the frame's stay.
    const Isolation isolation(layer, *effect.selection);
    layer.set_deep_pixels(nullptr);
    effect.runner->apply(layer);
    isolation.lay_back(layer.color(), frame);
    for (const std::string& note : layer.notes()) frame.note(note);
  } else {
    effect.runner->apply(frame);
  }
  frame.set_deep_pixels(nullptr);  // Its colour is no longer where its samples are.
}

}  // namespace

void run_steps(std::span<const Step> steps, Frame& frame, Timing& timing) {
  Fusion fusion(frame, timing);
  for (const Step& step : steps) {
    auto owner = std::make_unique<Active>(step, frame);
    Active& effect = *owner;
    if (effect.blend.mix == 0) continue;
    // A mask may be taken from the colour.
    if (step.type->about.scope != Scope::kPixel || !effect.blend.mask.empty() ||
        !effect.blend.select.empty())
      fusion.flush();
    try {
      effect.begin(frame);
      if (!effect.runner->shades()) {
        apply_whole(effect, frame);
        timing.lap(std::string(step.type->about.name));
      } else if (effect.selection && step.type->about.scope == Scope::kPixel) {
        const Isolation isolation(frame, *effect.selection);
        fusion.add(std::move(owner));
        fusion.flush();
        isolation.add_back(frame);
      } else {
        fusion.add(std::move(owner));
      }
    } catch (const Error&) {
      rethrow_with(step.label());
    }
  }
  fusion.flush();
}

std::vector<Frame> advance(const Step& step, std::optional<Frame> frame, History& history) try {
  Active effect = frame ? Active(step, *frame) : Active(step, FrameContext{0});
  if (frame) effect.begin(*frame);
  if (frame) frame->set_deep_pixels(nullptr);
  std::optional<Isolation> isolation;
  if (frame && effect.selection) isolation.emplace(*frame, *effect.selection);
  std::vector<Frame> done = effect.runner->advance(std::move(frame), history);
  if (isolation) isolation->lay_back(done.at(0).color(), done.at(0));
  return done;
} catch (const Error&) {
  rethrow_with(step.label());
}

TimeSpan time_span(const Step& step, int frame_number) {
  return Active(step, FrameContext{frame_number}).runner->time_span();
}

void run_alone(const Chain& chain, Frame& frame) {
  Chain steps = chain;
  std::erase_if(steps, [](const Step& step) { return step.type->about.is_temporal(); });
  Timing timing;
  run_steps(steps, frame, timing);
}

}  // namespace ssfx

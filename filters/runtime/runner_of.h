// Turns an effect's struct (filters/effect.h) into the Runner that a chain runs.
#if defined(SSFX_FILTERS_RUNTIME_RUNNER_OF_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_RUNTIME_RUNNER_OF_H
#undef SSFX_FILTERS_RUNTIME_RUNNER_OF_H
#else
#define SSFX_FILTERS_RUNTIME_RUNNER_OF_H
#endif

#include "filters/runtime/at.h"
#include "filters/runtime/finish.h"
#include "lib/chain/runner.h"

SSFX_SIMD_BEGIN

template <class Fx>
class RunnerOf final : public Runner {
 public:
  explicit RunnerOf(Options& options) : effect_{{options}} {}

  const About& about() const override { return Fx::kAbout; }
  void check() const override {
    if constexpr (requires { &Fx::check; }) effect_.check();
  }
  void fit(Frame& frame) override {
    if constexpr (requires { &Fx::fit; }) effect_.fit(frame);
  }
  Box area(Box bounds) const override {
    return vector_aligned(effect_.shaded_area.value_or(bounds));
  }
  const Divider& divider() const override { return effect_.divider; }
  void set_blend(Blend blend, std::shared_ptr<const Matte> selection) override {
    effect_.blend = std::move(blend);
    effect_.selection = std::move(selection);
  }

  bool shades() const override { return kShades; }
  void prepare(Frame& frame, const Fragments& fragments) override {
    frame.color();
    if constexpr (requires { effect_.prepare(frame); }) effect_.prepare(frame);
    if constexpr (requires { effect_.prepare(frame, fragments); })
      effect_.prepare(frame, fragments);
  }

  void shade_row(ColorPlanes& color, int y, std::span<const MixedRun> mixed,
                 bool keeps) const override {
    if constexpr (requires { &Fx::curve_row; }) {
      curve_pixels(color, y);
    } else if constexpr (kShades) {
      const Box shaded = area(color[0].bounds());
      if (y < shaded.y || y >= shaded.bottom()) return;
      for (int x = shaded.x; x < shaded.right(); x += kStretch) {
        shade_stretch({x, y, std::min(kStretch, shaded.right() - x), 1}, color, mixed, keeps);
      }
    }
  }

  void apply(Frame& frame) override {
    if constexpr (requires { &Fx::apply; }) {
      if (effect_.blend.is_whole()) return effect_.apply(frame);
      const Box size = frame.bounds();
      ColorPlanes before;
      for (size_t i = 0; i < before.size(); ++i) {
        before[i] =
            frame.has_color() ? frame.color()[i].clone() : Plane(size.width, size.height, 0);
      }
      effect_.apply(frame);
      blend_with(before, effect_.blend, frame.edit_color());
    }
  }

  TimeSpan time_span() const override {
    if constexpr (Fx::kAbout.is_temporal()) return effect_.time_span();
    return {};
  }
  std::vector<Frame> advance(std::optional<Frame> frame, History& history) override {
    if constexpr (Fx::kAbout.is_temporal()) return effect_.advance(std::move(frame), history);
    return {};
  }

 private:
  static constexpr bool kShades = requires { &Fx::shade; }
  || requires { &Fx::curve_row; };

  /// So many pixels are shaded before any is stored. Stores to a plane might change the effect, for
  /// all that the compiler knows: without them, what follows from the options is worked out once.
  static constexpr int kStretch = kAhead;

  /// Takes the stretch's runs off the front of `mixed`.
  [[gnu::flatten, gnu::noinline]] void shade_stretch(Box stretch, ColorPlanes& color,
                                                     std::span<const MixedRun>& mixed,
                                                     bool keeps) const {
    const int y = stretch.y;
    Rgba results[kStretch / kLanes];
    Rgba* result = results;
    if constexpr (requires { &Fx::preshade; }) {
      for (int x = stretch.x; x < stretch.right(); x += kLanes)
        result++->a = effect_.preshade({x, y});
      result = results;
      for (int x = stretch.x; x < stretch.right(); x += kLanes, ++result)
        *result = effect_.shade(load_rgba(color, x, y), {x, y}, result->a);
    } else {
      for (int x = stretch.x; x < stretch.right(); x += kLanes)
        *result++ = effect_.shade(load_rgba(color, x, y), {x, y});
    }
    if constexpr (Fx::kAbout.scope == Scope::kSurfaces) {
      for (int x = stretch.x; x < stretch.right() && effect_.blend.selection; x += kLanes) {
        Rgba& own = results[(x - stretch.x) / kLanes];
        own = mixed_in(load_rgba(color, x, y), own, load(effect_.blend.selection, x, y));
      }
      for (; !mixed.empty() && mixed.front().x < stretch.right(); mixed = mixed.subspan(1)) {
        const MixedRun& run = mixed.front();
        results[(run.x - stretch.x) / kLanes] =
            shade_fragments(load_rgba(color, run.x, y), run, y, keeps);
      }
    }
    store_finished(stretch, color,
                   [&](int x, const Rgba& /*input*/) { return results[(x - stretch.x) / kLanes]; });
  }

  /// The row is handed over without its premultiplication.
  [[gnu::flatten]] void curve_pixels(ColorPlanes& color, int y) const {
    const int width = color[0].width();
    Planes<3> row = make_planes<3>(width, 1);
    const Row<4> from(color, y);
    const Row<3> straight(row, 0);
    for (int x = 0; x < width; x += kLanes) {
      const Rgba input = from.rgba(x);
      straight.put(input.rgb / coverage_of(input), x);
    }
    effect_.curve_row(row);
    store_finished({0, y, width, 1}, color, [&](int x, const Rgba& input) {
      return Rgba{straight.rgb(x) * coverage_of(input), input.a};
    });
  }

  template <class Result>
  SSFX_INLINE void store_finished(Box stretch, ColorPlanes& color, const Result& result) const {
    const Row<4> row(color, stretch.y);
    const auto store_all = [&](const auto& finish) {
      for (int x = stretch.x; x < stretch.right(); x += kLanes) {
        const Rgba input = row.rgba(x);
        row.prefetch(x + kAhead);
        row.put(finish(input, result(x, input), x), x);
      }
    };
    if (effect_.blend.is_whole()) {
      store_all([](const Rgba& /*input*/, const Rgba& own, int /*x*/) { return made_finite(own); });
    } else {
      store_all([&](const Rgba& input, const Rgba& own, int x) {
        return finished(input, own, effect_.blend, x, stretch.y);
      });
    }
  }

  Rgba shade(const Rgba& c, const At& at) const {
    if constexpr (requires { &Fx::preshade; }) {
      return effect_.shade(c, at, effect_.preshade(at));
    } else {
      return effect_.shade(c, at);
    }
  }

  /// A pixel keeps its bits if none of its fragments changes.
  Rgba shade_fragments(const Rgba& input, const MixedRun& run, int y, bool keeps) const {
    Rgba sum{Vec3{}, 0};
    Floats change = 0;
    for_each_fragment(run, input, y, keeps, [&](const Rgba& own, const At& at, Floats share) {
      Rgba shaded = shade(own, at);
      if (effect_.blend.selection) {
        shaded = mixed_in(own, shaded,
                          unpack(run.field(at.fragment, MixedRun::kWeight), run.lanes,
                                 load(effect_.blend.selection, run.x, y)));
      }
      if (keeps) keep_color(finished(own, shaded, effect_.blend, run.x, y), run, at.fragment);
      const Floats3 difference = each(shaded.rgb - own.rgb, [](Floats v) { return abs(v); });
      sum = select(share > 0, sum + shaded * share, sum);
      change += select(share > 0, greatest(difference) + abs(shaded.a - own.a), 0);
    });
    return select(change == 0, input, sum);
  }

  Fx effect_;
};

SSFX_SIMD_END

#endif

// All that an effect's file includes: it turns a struct that reads as the effect's maths into the
// Runner that a chain runs. The struct has a `kAbout`, members that declare its options, and
//
//   Rgba shade(const Rgba& c, const At& at) const    for an effect that works pixel by pixel,
//   void curve_row(Planes<3>& row) const             for one that maps whole rows of colour, or
//   void apply(Frame& frame)                         for one that works on the whole frame;
//
// and `check`, `fit`, `prepare`, `time_span` or `advance` if it needs them (lib/chain/effect.h).
// A processor overlaps short chains of arithmetic better than long ones, so a long `shade` may
// leave its first half to `Floats preshade(const At& at) const`, and take that as a third argument.
#if defined(SSFX_FILTERS_EFFECT_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_EFFECT_H
#undef SSFX_FILTERS_EFFECT_H
#else
#define SSFX_FILTERS_EFFECT_H
#endif

#include "lib/chain/effect.h"
#include "lib/simd/loops.h"
#include "lib/simd/packed.h"
#include "lib/simd/view.h"

/// Defines `make_<Name>`, for the list in filters/catalog.cpp.
#define SSFX_EFFECT(Name)                                 \
  SSFX_SIMD_BEGIN                                         \
  std::unique_ptr<Runner> make_##Name(Options& options) { \
    return std::make_unique<RunnerOf<Name>>(options);     \
  }                                                       \
  SSFX_SIMD_END                                           \
  SSFX_EXPORT(std::unique_ptr<Runner>, make_##Name, (Options & options), (options))

SSFX_SIMD_BEGIN

/// The pixels that are being shaded.
struct At {
  int x = 0, y = 0;
  /// On a silhouette: the surface being shaded.
  const MixedRun* run = nullptr;
  Side side = Side::kNear;

  SSFX_INLINE Floats2 pixel() const { return pixel_centers(x, y); }
  /// A pass, or anything that is derived from one, for that surface.
  SSFX_INLINE Floats read(const Plane& plane) const {
    return run == nullptr ? here(plane) : through(run->offset(side), plane);
  }
  /// The same for a pass that the renderer anti-aliased, as it does normals and albedo.
  SSFX_INLINE Floats inner(const Plane& plane) const {
    return run == nullptr ? here(plane) : through(run->inner(side), plane);
  }
  SSFX_INLINE Floats3 inner(const Planes<3>& planes) const {
    return {inner(planes[0]), inner(planes[1]), inner(planes[2])};
  }
  /// What belongs to the pixel, whatever the surface.
  SSFX_INLINE Floats here(const Plane& plane) const {
    __builtin_prefetch(plane.row(y) + x + kAhead);
    return load(plane, x, y);
  }
  SSFX_INLINE Floats3 here(const Planes<3>& planes) const { return load3(planes, x, y); }
  SSFX_INLINE Rgba here(const ColorPlanes& color) const {
    return {{here(color[0]), here(color[1]), here(color[2])}, here(color[3])};
  }

  /// So few lanes are mixed that a load for each is quicker than a gather.
  SSFX_INLINE Floats through(const float* offsets, const Plane& plane) const {
    const float* pixels = plane.row(y) + x;
    Floats values = here(plane);
    prefetch_list(offsets);
    for (unsigned left = run->lanes; left != 0; left &= left - 1) {
      const float there = pixels[std::countr_zero(left) + static_cast<int>(*offsets++)];
      values = select(lanes_of(left & -left), there, values);
    }
    return values;
  }
};

/// Calls `visit(color, at, share)` for the near and the far surface of pixels in the run. Those
/// that are not mixed keep their colour `c`, and are all near.
template <class Visit>
SSFX_INLINE void for_both_surfaces(const MixedRun& run, const Rgba& c, int y, const Visit& visit) {
  const Floats share = unpack(run.share(), run.lanes, 1);
#pragma GCC unroll 1
  for (const Side side : {Side::kNear, Side::kFar}) {
    const auto channel = [&](int index, Floats whole) {
      return unpack(run.color(side, index), run.lanes, whole);
    };
    const Floats weight = side == Side::kNear ? share : 1 - share;
    if (!any(weight > 0)) continue;
    visit(Rgba{{channel(0, c.rgb.x), channel(1, c.rgb.y), channel(2, c.rgb.z)}, channel(3, c.a)},
          At{run.x, y, &run, side}, weight);
  }
}

/// The mean of `shade(its colour, at)` over the surfaces that another picture shows in these
/// pixels.
template <class Shade>
SSFX_INLINE Rgba mean_over_surfaces(const ColorPlanes& color, const Silhouettes& silhouettes,
                                    const At& at, const Shade& shade) {
  const MixedRun* run = silhouettes.run_at(at.x / kLanes, at.y);
  const Rgba c = at.here(color);
  if (run == nullptr) return shade(c, At{at.x, at.y});
  Rgba sum{Vec3{}, 0};
  for_both_surfaces(*run, c, at.y, [&](const Rgba& own, const At& its, Floats share) {
    sum = select(share > 0, sum + shade(own, its) * share, sum);
  });
  return sum;
}

inline bool only_option(Options& option) {
  return option.flag("only", "Writes its mask in place of the picture");
}

/// Lays a colour over what alpha covers.
SSFX_INLINE Rgba veil(const Rgba& c, Floats3 color, Floats amount) {
  return {lerp(c.rgb, color * c.a, amount), c.a};
}

/// Adds light. Where it spills onto transparency it raises alpha, so that it survives a curve.
SSFX_INLINE Rgba add_glow(const Rgba& c, Floats3 glow) {
  return {c.rgb + glow, c.a + max(1 - c.a, 0) * sat(greatest(glow))};
}

/// 1 at the depth `middle`, falling to 0 at half the width from it.
SSFX_INLINE Floats closeness(Floats z, Floats middle, float width) {
  return 1 - sat(abs(min(z, 1e18F) - middle) * (2 / width));
}

/// 1/z, which is linear across a plane and 0 on the background. Its rows are extended.
inline Plane nearness_of(const Plane& depth) {
  Plane nearness =
      compute_plane(depth.bounds(), [&](int x, int y) { return 1 / load(depth, x, y); });
  nearness.extend_rows();
  return nearness;
}

/// Fills the first row of `to` with `point(pixel)` for the pixels of `row`.
template <class Point>
SSFX_INLINE void fill_row(Planes<2>& __restrict to, Box row, const Point& point) {
  for (int x = 0; x < row.width; x += kLanes)
    store2(point(pixel_centers(row.x + x, row.y)), to, x, 0);
}

/// What --only writes.
SSFX_INLINE Rgba as_mask(Floats mask) { return {splat(mask), 1}; }

SSFX_INLINE Floats amount_at(const Blend& blend, int x, int y) {
  return blend.mask ? blend.mix * load(blend.mask, x, y) : blend.mix;
}

SSFX_INLINE Rgba made_finite(const Rgba& c) {
  if (all(is_finite(c.rgb.x + c.rgb.y + c.rgb.z + c.a))) [[likely]]
    return c;
  const auto finite = [](Floats v) {
    return select(is_finite(v), v, select(v == v, copy_sign(1e30F, v), 0));
  };
  return {each(c.rgb, finite), finite(c.a)};
}

/// An effect's result as it is stored: finite, and blended with its input.
SSFX_INLINE Rgba finished(const Rgba& input, Rgba result, const Blend& blend, int x, int y) {
  result = made_finite(result);
  if (blend.is_whole()) return result;
  const Floats amount = amount_at(blend, x, y);
  return select(amount == 0, input, input * (1 - amount) + result * amount);
}

/// Blends the colour, in place, with what it was `before`.
inline void blend_with(const ColorPlanes& before, const Blend& blend, ColorPlanes& color) {
  for_each_vector(color[0].bounds(), [&](int x, int y) {
    store_rgba(finished(load_rgba(before, x, y), load_rgba(color, x, y), blend, x, y), color, x, y);
  });
}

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
  void set_blend(Blend blend) override { effect_.blend = std::move(blend); }

  bool shades() const override { return kShades; }
  void prepare(Frame& frame, const Silhouettes& silhouettes) override {
    frame.color();
    if constexpr (requires { effect_.prepare(frame); }) effect_.prepare(frame);
    if constexpr (requires { effect_.prepare(frame, silhouettes); })
      effect_.prepare(frame, silhouettes);
  }

  void shade_row(ColorPlanes& color, int y, std::span<const MixedRun> mixed) const override {
    if constexpr (requires { &Fx::curve_row; }) {
      curve_pixels(color, y);
    } else if constexpr (kShades) {
      const Box shaded = area(color[0].bounds());
      if (y < shaded.y || y >= shaded.bottom()) return;
      for (int x = shaded.x; x < shaded.right(); x += kStretch) {
        shade_stretch({x, y, std::min(kStretch, shaded.right() - x), 1}, color, mixed);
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
                                                     std::span<const MixedRun>& mixed) const {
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
      for (; !mixed.empty() && mixed.front().x < stretch.right(); mixed = mixed.subspan(1)) {
        const MixedRun& run = mixed.front();
        results[(run.x - stretch.x) / kLanes] = shade_both(load_rgba(color, run.x, y), run, y);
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

  /// A pixel keeps its bits if neither of its surfaces changes.
  Rgba shade_both(const Rgba& input, const MixedRun& run, int y) const {
    Rgba sum{Vec3{}, 0};
    Floats change = 0;
    for_both_surfaces(run, input, y, [&](const Rgba& own, const At& at, Floats share) {
      const Rgba shaded = shade(own, at);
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

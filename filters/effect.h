// All that an effect's file includes: it turns a struct that reads as the effect's maths into the
// Runner that a chain runs. The struct has a `kAbout`, members that declare its options, and
//
//   Rgba shade(const Rgba& c, const At& at) const    for an effect that works pixel by pixel,
//   void shade_row(color, y, Planes<3>& row) const   for one that hands rows to a library, or
//   void apply(Frame& frame)                         for one that works on the whole frame;
//
// and `check`, `fit`, `prepare`, `time_span` or `advance` if it needs them (lib/chain/effect.h).
#if defined(SSFX_FILTERS_EFFECT_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_EFFECT_H
#undef SSFX_FILTERS_EFFECT_H
#else
#define SSFX_FILTERS_EFFECT_H
#endif

#include "lib/chain/effect.h"
#include "lib/simd/loops.h"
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
  SSFX_INLINE Floats here(const Plane& plane) const { return load(plane, x, y); }
  SSFX_INLINE Floats3 here(const Planes<3>& planes) const { return load3(planes, x, y); }

  SSFX_INLINE Floats through(const float* offsets, const Plane& plane) const {
    return gather(plane.row(y) + x, to_ints(load(offsets) + counting_from(0)));
  }
};

/// Calls `visit(color, at, share)` for the near and the far surface of pixels in the run.
template <class Visit>
SSFX_INLINE void for_both_surfaces(const MixedRun& run, int x, int y, const Visit& visit) {
  const Floats share = load(run.share());
#pragma GCC unroll 1
  for (const Side side : {Side::kNear, Side::kFar}) {
    const auto channel = [&](int index) { return load(run.color(side, index)); };
    const Floats weight = side == Side::kNear ? share : 1 - share;
    if (!any(weight > 0)) continue;
    visit(Rgba{{channel(0), channel(1), channel(2)}, channel(3)}, At{x, y, &run, side}, weight);
  }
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
  return 1 - sat(abs(min(z, 1e18F) - middle) / (width / 2));
}

/// 1/z, which is linear across a plane and 0 on the background. Its rows are extended.
inline Plane nearness_of(const Plane& depth) {
  Plane nearness =
      compute_plane(depth.bounds(), [&](int x, int y) { return 1 / load(depth, x, y); });
  nearness.extend_rows();
  return nearness;
}

/// What --only writes.
SSFX_INLINE Rgba as_mask(Floats mask) { return {splat(mask), 1}; }

SSFX_INLINE Floats amount_at(const Blend& blend, int x, int y) {
  return blend.mask ? blend.mix * load(blend.mask, x, y) : blend.mix;
}

/// An effect's result as it is stored: finite, and blended with its input.
SSFX_INLINE Rgba finished(const Rgba& input, Rgba result, const Blend& blend, int x, int y) {
  if (!all(is_finite(result.rgb.x + result.rgb.y + result.rgb.z + result.a))) {
    const auto finite = [](Floats v) {
      return select(is_finite(v), v, select(v == v, copy_sign(1e30F, v), 0));
    };
    result = {each(result.rgb, finite), finite(result.a)};
  }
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
  void set_blend(Blend blend) override { effect_.blend = std::move(blend); }

  bool shades() const override { return kShades; }
  void prepare(Frame& frame, const Silhouettes& silhouettes) override {
    frame.color();
    if constexpr (requires { effect_.prepare(frame); }) effect_.prepare(frame);
    if constexpr (requires { effect_.prepare(frame, silhouettes); })
      effect_.prepare(frame, silhouettes);
  }

  void shade_row(ColorPlanes& color, int y, std::span<const MixedRun> mixed) const override {
    if constexpr (requires { &Fx::shade_row; }) {
      Planes<3> row = make_planes<3>(color[0].width(), 1);
      effect_.shade_row(color, y, row);
      for (int x = 0; x < color[0].width(); x += kLanes) {
        const Rgba input = load_rgba(color, x, y);
        store_rgba(finished(input, {load3(row, x, 0), input.a}, effect_.blend, x, y), color, x, y);
      }
    } else if constexpr (kShades) {
      shade_pixels(effect_, color, y, mixed);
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
  || requires { &Fx::shade_row; };

  /// Restricted, so that what depends only on the options is worked out once a row.
  [[gnu::flatten, gnu::noinline]] static void shade_pixels(const Fx& __restrict effect,
                                                           ColorPlanes& __restrict color, int y,
                                                           std::span<const MixedRun> mixed) {
    for (int x = 0; x < color[0].width(); x += kLanes) {
      if (!mixed.empty() && x > mixed.front().x) mixed = mixed.subspan(1);
      const Rgba input = load_rgba(color, x, y);
      const bool split =
          Fx::kAbout.scope == Scope::kSurfaces && !mixed.empty() && x == mixed.front().x;
      const Rgba result =
          split ? shade_both(effect, input, mixed.front(), x, y) : effect.shade(input, {x, y});
      store_rgba(finished(input, result, effect.blend, x, y), color, x, y);
    }
  }

  /// A pixel keeps its bits if neither of its surfaces changes.
  static Rgba shade_both(const Fx& effect, const Rgba& input, const MixedRun& run, int x, int y) {
    Rgba sum{Vec3{}, 0};
    Floats change = 0;
    for_both_surfaces(run, x, y, [&](const Rgba& own, const At& at, Floats share) {
      const Rgba shaded = effect.shade(own, at);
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

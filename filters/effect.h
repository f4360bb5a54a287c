// All that an effect's file includes: it turns a struct that reads as the effect's maths into the
// Runner that a chain runs. The struct has a `kAbout`, members that declare its options, and
//
//   Rgba shade(const Rgba& c, const At& at) const    for an effect that works pixel by pixel, or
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
  /// On a silhouette: from each pixel to one that shows the surface being shaded.
  const int* surface = nullptr;

  SSFX_INLINE Floats2 pixel() const { return pixel_centers(x, y); }
  /// A pass, or anything that is derived from one, for that surface.
  SSFX_INLINE Floats read(const Plane& plane) const {
    if (surface == nullptr) return here(plane);
    return gather(plane.row(y) + x, hn::LoadU(kIntTag, surface) + hn::Iota(kIntTag, 0));
  }
  SSFX_INLINE Floats3 read(const Planes<3>& planes) const {
    return {read(planes[0]), read(planes[1]), read(planes[2])};
  }
  /// What belongs to the pixel, whatever the surface.
  SSFX_INLINE Floats here(const Plane& plane) const { return load(plane, x, y); }
  SSFX_INLINE Floats3 here(const Planes<3>& planes) const { return load3(planes, x, y); }
};

/// Lays a colour over what alpha covers.
SSFX_INLINE Rgba veil(const Rgba& c, Floats3 color, Floats amount) {
  return {lerp(c.rgb, color * c.a, amount), c.a};
}

/// Adds light. Where it spills onto transparency it raises alpha, so that it survives a curve.
SSFX_INLINE Rgba add_glow(const Rgba& c, Floats3 glow) {
  return {c.rgb + glow, c.a + max(1 - c.a, 0) * sat(greatest(glow))};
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
  void prepare(Frame& frame) override {
    frame.color();
    if constexpr (requires { &Fx::prepare; }) effect_.prepare(frame);
  }

  [[gnu::flatten]] void shade_row(ColorPlanes& color, int y,
                                  std::span<const MixedRun> mixed) const override {
    if constexpr (kShades) {
      for (int x = 0; x < color[0].width(); x += kLanes) {
        if (!mixed.empty() && x >= mixed.front().x + kMaxLanes) mixed = mixed.subspan(1);
        const Rgba input = load_rgba(color, x, y);
        const bool split =
            Fx::kAbout.scope == Scope::kSurfaces && !mixed.empty() && x >= mixed.front().x;
        const Rgba result =
            split ? shade_both(input, mixed.front(), x, y) : effect_.shade(input, {x, y});
        store_rgba(finished(input, result, effect_.blend, x, y), color, x, y);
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
  static constexpr bool kShades = requires { &Fx::shade; };

  /// A pixel keeps its bits if neither of its surfaces changes.
  Rgba shade_both(const Rgba& input, const MixedRun& run, int x, int y) const {
    const int lane = x - run.x;
    const Floats share = load(run.share + lane);
    Rgba sum{Vec3{}, 0};
    Floats change = 0;
#pragma GCC unroll 1
    for (const MixedRun::Surface* surface : {&run.near, &run.far}) {
      const auto& [r, g, b, a] = surface->color;
      const Rgba own{{load(r + lane), load(g + lane), load(b + lane)}, load(a + lane)};
      const Rgba shaded = effect_.shade(own, {x, y, surface->offset + lane});
      const Floats weight = surface == &run.near ? share : 1 - share;
      sum = select(weight > 0, sum + shaded * weight, sum);
      change += select(weight > 0,
                       greatest(each(shaded.rgb - own.rgb, [](Floats v) { return abs(v); })) +
                           abs(shaded.a - own.a),
                       0);
    }
    return select(change == 0, input, sum);
  }

  Fx effect_;
};

SSFX_SIMD_END

#endif

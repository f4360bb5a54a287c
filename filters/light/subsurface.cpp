#include "filters/light/surfaces.h"

SSFX_SIMD_BEGIN

struct Subsurface : Effect {
  static constexpr About kAbout{
      .name = "subsurface",
      .scope = Scope::kSurfaces,
      .summary = "Light that spreads under a surface, as in skin, wax or marble",
      .needs = "depth,camera",
      .example = "--radius 0.2,0.08,0.04",
      .details =
          "Separable diffusion (Jimenez and others 2015). The light, `c / albedo`, is blurred "
          "across "
          "and then down by `exp(-3 d / radius) + exp(-d / radius) / 3`, where `d` is the distance "
          "in the scene. "
          "The albedo's texture stays sharp, and no light is lost. None crosses a step in depth or "
          "the edge of the mask."};

  const std::vector<float> given_radius =
      option.numbers("radius", "R,G,B", kDistance,
                     "How far each colour spreads (default: 5, 2 and 1 centimetres)");
  Planes<3> albedo;
  /// What the diffusion adds to the light.
  Planes<3> gain;

  /// In a channel of the light: the pixel neither gives nor takes.
  static constexpr float kApart = -1;

  /// The share of the profile that lies further than `d` to one side, given `exp(-d / radius)`.
  SSFX_INLINE static Floats tail(Floats slow) {
    return max(0.25F * (slow + slow * sqr(slow)) - 0.001F, 0);
  }

  /// One pass, along (dx, dy). Light flows both ways between two pixels, so its sum is kept.
  SSFX_INLINE static Floats3 diffused(const Planes<3>& light, const Plane& depth, Floats size,
                                      Vec3 radius, int x, int y, int dx, int dy) {
    constexpr int kMostTaps = 160;
    const Floats z = load(depth, x, y);
    // The taps on either side, and whether each is still on the pixel's own surface.
    struct Taps {
      int span;
      ptrdiff_t offset[2];
      Bools open[2];
    } taps[kMostTaps];
    int count = 0;
    // Beyond 5.5 radii, the tail is 0.
    const float reach = greatest_lane(
        select(z < kFarAway, 5.6F * std::max({radius.x, radius.y, radius.z}) / size, 0));
    Bools open[2] = {z < kFarAway, z < kFarAway};
    Floats last_z[2] = {z, z};
    for (int first = 1, span = 1;
         count < kMostTaps && static_cast<float>(first) - 0.5F < reach && any(open[0] | open[1]);
         first += span, span = 1 + first / 16 * 2) {
      Taps& pair = taps[count++];
      pair.span = span;
      for (const int side : {0, 1}) {
        const int offset = (first + span / 2) * (2 * side - 1);
        const auto [column, row] = std::array{x + dx * offset, y + dy * offset};
        const bool inside =
            column > -kLanes && column < depth.width() && row >= 0 && row < depth.height();
        pair.offset[side] =
            inside ? static_cast<ptrdiff_t>(offset) * (dx + dy * depth.stride()) : 0;
        const Floats its_z = load(depth.row(y) + x + pair.offset[side]);
        open[side] = open[side] & (abs(its_z - last_z[side]) <
                                   size * static_cast<float>(inside ? 3 + 2 * span : 0));
        pair.open[side] = open[side];
        last_z[side] = its_z;
      }
    }
    const auto channel = [&](const Plane& plane, float its_radius) {
      const float* here = plane.row(y) + x;
      const Floats own = load(here);
      constexpr float kTiny = 1e-4F;  // Its tail is 0, and its powers keep clear of denormals.
      Floats slow = max(exp(size * (-0.5F / its_radius)), kTiny);
      const Floats per_pixel = sqr(slow);
      Floats per_span = per_pixel;
      Floats before = select(own >= 0, tail(slow), 0);
      Floats sum = 0;
      for (int i = 0, span = 1; i < count && any(before > 0); ++i) {
        for (; span < taps[i].span; span += 2) per_span = max(per_span * sqr(per_pixel), kTiny);
        slow = max(slow * per_span, kTiny);
        const auto flow = [&](int side) {
          const Floats other = load(here + taps[i].offset[side]);
          return select(taps[i].open[side] & (other >= 0), other - own, 0);
        };
        const Floats beyond = tail(slow);
        sum += (before - beyond) * (flow(0) + flow(1));
        before = beyond;
      }
      return select(own >= 0, own + sum, own);
    };
    return {channel(light[0], radius.x), channel(light[1], radius.y), channel(light[2], radius.z)};
  }

  Planes<3> light_of(Frame& frame, const Fragments& fragments) const {
    const ColorPlanes& color = frame.color();
    Planes<3> light = compute_planes(frame.bounds(), [&](int x, int y) {
      const Rgba c = load_rgba(color, x, y);
      Bools inside = c.a > 0.01F;
      for (const Plane* matte : {&blend.mask, &blend.selection}) {
        if (*matte) inside = inside & (load(*matte, x, y) > 0.5F);
      }
      const Floats3 base = albedo[0] ? load3(albedo, x, y) : grey(1);
      const auto lit = [&](Floats value, Floats share) {
        return select(inside & (share > 0.01F), value / (share * c.a), kApart);
      };
      return Floats3{lit(c.rgb.x, base.x), lit(c.rgb.y, base.y), lit(c.rgb.z, base.z)};
    });
    // A pixel on a silhouette holds some of the other side.
    for_each_mixed(fragments, [&](const MixedPixel& pixel) {
      set_vec3(light, pixel.x, pixel.y, grey(kApart));
    });
    return light;
  }

  void prepare(Frame& frame, const Fragments& fragments) {
    Plane depth = frame.depth().clone();
    for (int y = 0; y < depth.height(); ++y) {
      for (const int x : {-Plane::kMargin, depth.width()})
        std::fill_n(depth.row(y) + x, Plane::kMargin, kInfinity);
    }
    const View view(frame.lens(), frame.measured_screen());
    if (frame.channels().offers(Role::kAlbedo)) {
      albedo = frame.albedo();
    } else {
      frame.note(
          "subsurface: there is no albedo pass, so the texture is blurred along with the light");
    }
    const Vec3 radius =
        grey(1e-12F) + (given_radius.empty()
                            ? Vec3{0.05F, 0.02F, 0.01F} / frame.metres_per_unit()
                            : Vec3{given_radius[0], given_radius[1], given_radius[2]});
    const Planes<3> light = light_of(frame, fragments);
    const auto size = [&](int x, int y) {
      return pixel_size(view, min(load(depth, x, y), kFarAway));
    };
    const Planes<3> across = compute_planes(frame.bounds(), [&](int x, int y) {
      return diffused(light, depth, size(x, y), radius, x, y, 1, 0);
    });
    gain = compute_planes(frame.bounds(), [&](int x, int y) {
      return diffused(across, depth, size(x, y) * (view.focal.x / -view.focal.y), radius, x, y, 0,
                      1) -
             load3(light, x, y);
    });
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats3 added = at.inner(gain) * (albedo[0] ? at.inner(albedo) : grey(1)) * c.a;
    const auto plus = [](Floats value, Floats more) { return max(value + more, min(value, 0)); };
    return {{plus(c.rgb.x, added.x), plus(c.rgb.y, added.y), plus(c.rgb.z, added.z)}, c.a};
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Subsurface)

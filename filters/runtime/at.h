// Where an effect is shading, and which surface of those pixels.
#if defined(SSFX_FILTERS_RUNTIME_AT_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_RUNTIME_AT_H
#undef SSFX_FILTERS_RUNTIME_AT_H
#else
#define SSFX_FILTERS_RUNTIME_AT_H
#endif

#include "lib/camera/rays.h"
#include "lib/fragments/fragments.h"
#include "lib/simd/loops.h"
#include "lib/simd/packed.h"

SSFX_SIMD_BEGIN

/// The pixels that are being shaded.
struct At {
  int x = 0, y = 0;
  /// In mixed pixels: the fragment being shaded.
  const MixedRun* run = nullptr;
  int fragment = 0;

  SSFX_INLINE Floats2 pixel() const { return pixel_centers(x, y); }
  /// A pass, or anything that is derived from one, on the fragment's surface.
  SSFX_INLINE Floats read(const Plane& plane) const {
    return run == nullptr ? here(plane) : through(run->offset(fragment), plane);
  }
  /// `plane` is the frame's depth. A fragment may have its own.
  SSFX_INLINE Floats depth(const Plane& plane) const {
    if (run == nullptr || run->is_guessed) return read(plane);
    return unpack(run->field(fragment, MixedRun::kDepth), run->lanes, here(plane));
  }
  /// As `read`, for a pass that the renderer anti-aliased, as it does normals and albedo.
  SSFX_INLINE Floats inner(const Plane& plane) const {
    return run == nullptr ? here(plane) : through(run->inner(fragment), plane);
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

/// Calls `visit(color, at, share)` for each fragment of the pixels in the run that shows, or with
/// `hidden_too` for all. Pixels that are not mixed are one fragment, of their colour `c`.
template <class Visit>
SSFX_INLINE void for_each_fragment(const MixedRun& run, const Rgba& c, int y, bool hidden_too,
                                   const Visit& visit) {
#pragma GCC unroll 1
  for (int k = 0; k < run.count; ++k) {
    const auto channel = [&](int index, Floats whole) {
      return unpack(run.color(k, index), run.lanes, whole);
    };
    const Floats share = unpack(run.share(k), run.lanes, k == 0 ? 1 : 0);
    if (!hidden_too && !any(share > 0)) continue;
    visit(Rgba{{channel(0, c.rgb.x), channel(1, c.rgb.y), channel(2, c.rgb.z)}, channel(3, c.a)},
          At{run.x, y, &run, k}, share);
  }
}

/// The mean of `shade(its colour, at)` over the surfaces that another picture shows in these
/// pixels.
template <class Shade>
SSFX_INLINE Rgba mean_over_surfaces(const ColorPlanes& color, const Fragments& fragments,
                                    const At& at, const Shade& shade) {
  const MixedRun* run = fragments.run_at(at.x / kLanes, at.y);
  const Rgba c = at.here(color);
  if (run == nullptr) return shade(c, At{at.x, at.y});
  Rgba sum{Vec3{}, 0};
  for_each_fragment(*run, c, at.y, false, [&](const Rgba& own, const At& its, Floats share) {
    sum = select(share > 0, sum + shade(own, its) * share, sum);
  });
  return sum;
}

SSFX_SIMD_END

#endif

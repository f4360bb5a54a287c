// The small steps that many effects end with.
#if defined(SSFX_FILTERS_KERNELS_SHADING_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_KERNELS_SHADING_H
#undef SSFX_FILTERS_KERNELS_SHADING_H
#else
#define SSFX_FILTERS_KERNELS_SHADING_H
#endif

#include "lib/camera/rays.h"
#include "lib/options/options.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

inline bool only_option(Options& option) {
  return option.flag("only", "Writes the effect's matte in place of the picture");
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

SSFX_SIMD_END

#endif

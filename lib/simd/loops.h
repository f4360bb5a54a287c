// Parallel loops whose bodies work on vectors.
#if defined(SSFX_SIMD_LOOPS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_SIMD_LOOPS_H
#undef SSFX_SIMD_LOOPS_H
#else
#define SSFX_SIMD_LOOPS_H
#endif

#include "lib/base/parallel.h"
#include "lib/simd/floats3.h"

SSFX_SIMD_BEGIN

/// Calls `body(x, y)` for the first pixel of each vector. The last of a row runs into the padding.
template <class Body>
void for_each_vector(Box area, const Body& body) {
  for_each_row(
      area.height, [&](int row) __attribute__((flatten)) {
        for (int x = area.x; x < area.right(); x += kLanes) body(x, area.y + row);
      });
}

/// A plane of what `value(x, y)` returns for each vector.
template <class Value>
Plane compute_plane(Box bounds, const Value& value) {
  Plane plane(bounds.width, bounds.height);
  for_each_vector(bounds, [&](int x, int y) { store(value(x, y), plane.row(y) + x); });
  return plane;
}

template <class Value>
Planes<3> compute_planes(Box bounds, const Value& value) {
  Planes<3> planes = make_planes<3>(bounds.width, bounds.height);
  for_each_vector(bounds, [&](int x, int y) { store3(value(x, y), planes, x, y); });
  return planes;
}

SSFX_INLINE Floats load(const Plane& plane, int x, int y) { return load(plane.row(y) + x); }

/// Rows clamp; columns reach into the margins, which must have been extended.
SSFX_INLINE Floats load_near(const Plane& plane, int x, int y) {
  return load(plane.clamped_row(y) + x);
}

SSFX_SIMD_END

#endif

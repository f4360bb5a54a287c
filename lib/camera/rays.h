// A camera's rays and points, a vector of pixels at a time.
#if defined(SSFX_CAMERA_RAYS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_CAMERA_RAYS_H
#undef SSFX_CAMERA_RAYS_H
#else
#define SSFX_CAMERA_RAYS_H
#endif

#include "lib/camera/camera.h"
#include "lib/simd/floats3.h"

SSFX_SIMD_BEGIN

/// Stands in for the background's infinite depth where arithmetic needs a number.
inline constexpr float kFarAway = 1e9F;

/// The centres of the pixels from (x, y) rightward.
SSFX_INLINE Floats2 pixel_centers(int x, int y) {
  return {counting_from(static_cast<float>(x) + 0.5F), static_cast<float>(y) + 0.5F};
}

/// The point in the camera's space that a pixel shows at planar depth `z`.
SSFX_INLINE Floats3 unproject(const View& view, Floats2 pixel, Floats z) {
  const Floats spread = view.orthographic ? Floats(1) : z;
  return {(pixel.x - view.principal.x) * (1 / view.focal.x) * spread,
          (pixel.y - view.principal.y) * (1 / view.focal.y) * spread, z};
}

/// Points behind a perspective camera land far off the screen.
SSFX_INLINE Floats2 project(const View& view, Floats3 local) {
  const Floats shrink = view.orthographic ? Floats(1) : 1 / max(local.z, 1e-9F);
  return {view.principal.x + view.focal.x * local.x * shrink,
          view.principal.y + view.focal.y * local.y * shrink};
}

SSFX_INLINE Floats3 to_camera(const View& view, Floats3 world) {
  return view.axes * (world - view.position);
}

SSFX_INLINE Floats3 world_position(const View& view, Floats2 pixel, Floats z) {
  return transposed(view.axes) * unproject(view, pixel, min(z, kFarAway)) + view.position;
}

/// A pixel's ray in the world.
struct Ray {
  Floats3 origin;
  /// Of unit length.
  Floats3 direction;
  /// The distance along it for each unit of planar depth.
  Floats stretch;

  SSFX_INLINE Floats3 at(Floats distance) const { return origin + direction * distance; }
};

SSFX_INLINE Ray view_ray(const View& view, Floats2 pixel) {
  if (view.orthographic) return {world_position(view, pixel, 0), view.forward(), 1};
  const Floats3 local = unproject(view, pixel, 1);
  const Floats stretch = length(local);
  return {view.position, transposed(view.axes) * (local / stretch), stretch};
}

SSFX_SIMD_END

#endif

#include "lib/frame/patch.h"

#include "lib/simd/loops.h"
#include "lib/simd/view.h"

SSFX_SIMD_BEGIN
namespace {

/// `value(x, y)` has a component for each plane.
template <size_t Count, class Value>
void write_patch(Plane* planes, const Patch& patch, const Value& value) {
  for_each_row(
      planes->height(), [&](int y) __attribute__((flatten)) {
        for (const auto [x, lanes] : patch.rows[y]) {
          const Floats3 v = value(x, y);
          const Floats components[] = {v.x, v.y, v.z};
#pragma GCC unroll 3
          for (size_t i = 0; i < Count; ++i) {
            float* pixels = planes[i].row(y) + x;
            // Runs are too scattered for the CPU to foresee, but the next row's lie below these.
            __builtin_prefetch(pixels + planes->stride(), 1);
            store(select(lanes_of(lanes), components[i], load(pixels)), pixels);
          }
        }
      });
}

SSFX_INLINE Floats encoded_depth(Floats z, Floats2 pixel, const DepthEncoding& encoding) {
  const DepthKind kind = encoding.kind;
  if (kind == DepthKind::kPlanar) return z;
  if (kind == DepthKind::kInverse) return 1 / z;
  if (kind == DepthKind::kRadial) return z * view_ray(encoding.view, pixel).stretch;
  const Floats nearness = (1 / z - 1 / encoding.far) / (1 / encoding.near - 1 / encoding.far);
  return kind == DepthKind::kZBuffer ? 1 - nearness : nearness;
}

}  // namespace

void patch_depth(Plane& stored, const Patch& patch, const Plane& depth,
                 const DepthEncoding& encoding, float sign) {
  write_patch<1>(&stored, patch, [&](int x, int y) {
    return splat(sign * encoded_depth(load(depth, x, y), pixel_centers(x, y), encoding));
  });
}

void patch_normals(Planes<3>& stored, const Patch& patch, const Planes<3>& normals,
                   const Mat3& turn, float bias) {
  write_patch<3>(stored.data(), patch, [&](int x, int y) {
    for (const Plane& p : normals) __builtin_prefetch(p.row(y) + x + p.stride());
    return turn * load3(normals, x, y) - splat(bias);
  });
}

void patch_positions(Planes<3>& stored, const Patch& patch, const Plane& depth, const View& view) {
  write_patch<3>(stored.data(), patch, [&](int x, int y) {
    return world_position(view, pixel_centers(x, y), load(depth, x, y));
  });
}

void patch_alpha(Plane& stored, const Patch& patch) {
  write_patch<1>(&stored, patch, [&](int x, int y) { return splat(max(load(stored, x, y), 1)); });
}

SSFX_SIMD_END

SSFX_EXPORT(void, patch_depth,
            (Plane & stored, const Patch& patch, const Plane& depth, const DepthEncoding& encoding,
             float sign),
            (stored, patch, depth, encoding, sign))
SSFX_EXPORT(void, patch_normals,
            (Planes<3> & stored, const Patch& patch, const Planes<3>& normals, const Mat3& turn,
             float bias),
            (stored, patch, normals, turn, bias))
SSFX_EXPORT(void, patch_positions,
            (Planes<3> & stored, const Patch& patch, const Plane& depth, const View& view),
            (stored, patch, depth, view))
SSFX_EXPORT(void, patch_alpha, (Plane & stored, const Patch& patch), (stored, patch))

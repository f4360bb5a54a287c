#include "lib/frame/patch.h"

#include "lib/simd/loops.h"
#include "lib/simd/view.h"

SSFX_SIMD_BEGIN
namespace {

/// `value(x, y)` has a component for each plane.
template <size_t Count, class Value>
Planes<Count> patched(const Planes<Count>& stored, const Patch& patch, const Value& value) {
  Planes<Count> result = make_planes<Count>(stored[0].width(), stored[0].height());
  for_each_row(
      stored[0].height(), [&](int y) __attribute__((flatten)) {
        const bool crosses = y >= patch.area.y && y < patch.area.bottom();
        const int left = crosses ? patch.area.x : 0;
        const int right = crosses ? patch.area.right() : 0;
        for (size_t i = 0; i < Count; ++i) {
          std::copy_n(stored[i].row(y), left, result[i].row(y));
          std::copy_n(stored[i].row(y) + right, stored[i].width() - right,
                      result[i].row(y) + right);
        }
        for (int x = left; x < right; x += kLanes) {
          const Bools inside = load(patch.where, x, y) > 0;
          const Floats3 v = any(inside) ? value(x, y) : splat(0);
          const Floats components[] = {v.x, v.y, v.z};
          for (size_t i = 0; i < Count; ++i) {
            store(select(inside, components[i], load(stored[i], x, y)), result[i].row(y) + x);
          }
        }
      });
  return result;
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

Plane patch_depth(const Plane& stored, const Patch& patch, const Plane& depth,
                  const DepthEncoding& encoding, float sign) {
  return patched<1>({stored}, patch, [&](int x, int y) {
    return splat(sign * encoded_depth(load(depth, x, y), pixel_centers(x, y), encoding));
  })[0];
}

Planes<3> patch_normals(const Planes<3>& stored, const Patch& patch, const Planes<3>& normals,
                        const Mat3& turn, float bias) {
  return patched(stored, patch,
                 [&](int x, int y) { return turn * load3(normals, x, y) - splat(bias); });
}

Planes<3> patch_positions(const Planes<3>& stored, const Patch& patch, const Plane& depth,
                          const View& view) {
  return patched(stored, patch, [&](int x, int y) {
    return world_position(view, pixel_centers(x, y), load(depth, x, y));
  });
}

Plane patch_alpha(const Plane& stored, const Patch& patch) {
  return patched<1>({stored}, patch,
                    [&](int x, int y) { return splat(max(load(stored, x, y), 1)); })[0];
}

SSFX_SIMD_END

SSFX_EXPORT(Plane, patch_depth,
            (const Plane& stored, const Patch& patch, const Plane& depth,
             const DepthEncoding& encoding, float sign),
            (stored, patch, depth, encoding, sign))
SSFX_EXPORT(Planes<3>, patch_normals,
            (const Planes<3>& stored, const Patch& patch, const Planes<3>& normals,
             const Mat3& turn, float bias),
            (stored, patch, normals, turn, bias))
SSFX_EXPORT(Planes<3>, patch_positions,
            (const Planes<3>& stored, const Patch& patch, const Plane& depth, const View& view),
            (stored, patch, depth, view))
SSFX_EXPORT(Plane, patch_alpha, (const Plane& stored, const Patch& patch), (stored, patch))

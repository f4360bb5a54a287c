#include "lib/scene/pass_encoding.h"

#include "lib/camera/rays.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN
namespace {

/// `value(x, y)` has a component for each plane.
template <size_t Count, class Value>
void write_region(Plane* planes, const Region& region, const Value& value) {
  for_each_row(
      planes->height(), [&](int y) __attribute__((flatten)) {
        for (const auto [x, lanes] : region.rows[y]) {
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
  if (encoding.along_rays) z *= view_ray(encoding.view, pixel).stretch;
  if (kind == DepthKind::kPlanar || kind == DepthKind::kRadial) return z;
  if (kind == DepthKind::kInverse) return 1 / z;
  if (kind == DepthKind::kMist) {
    const Floats share = sat((z - encoding.near) / (encoding.far - encoding.near));
    return encoding.falloff == Falloff::kLinear      ? share
           : encoding.falloff == Falloff::kQuadratic ? sqr(share)
                                                     : sqrt(share);
  }
  const Floats nearness = (1 / z - 1 / encoding.far) / (1 / encoding.near - 1 / encoding.far);
  return kind == DepthKind::kZBuffer ? 1 - nearness : nearness;
}

}  // namespace

void encode_depth(Plane& stored, const Region& region, const Plane& depth,
                  const DepthEncoding& encoding, float sign) {
  write_region<1>(&stored, region, [&](int x, int y) {
    return splat(sign * encoded_depth(load(depth, x, y), pixel_centers(x, y), encoding));
  });
}

void encode_normals(Planes<3>& stored, const Region& region, const Planes<3>& normals,
                    const Mat3& turn, float bias) {
  write_region<3>(stored.data(), region, [&](int x, int y) {
    for (const Plane& p : normals) __builtin_prefetch(p.row(y) + x + p.stride());
    return turn * load3(normals, x, y) - splat(bias);
  });
}

void encode_positions(Planes<3>& stored, const Region& region, const Plane& depth,
                      const View& view) {
  write_region<3>(stored.data(), region, [&](int x, int y) {
    return world_position(view, pixel_centers(x, y), load(depth, x, y));
  });
}

void encode_alpha(Plane& stored, const Region& region) {
  write_region<1>(&stored, region, [&](int x, int y) { return splat(max(load(stored, x, y), 1)); });
}

SSFX_SIMD_END

SSFX_EXPORT(void, encode_depth,
            (Plane & stored, const Region& region, const Plane& depth,
             const DepthEncoding& encoding, float sign),
            (stored, region, depth, encoding, sign))
SSFX_EXPORT(void, encode_normals,
            (Planes<3> & stored, const Region& region, const Planes<3>& normals, const Mat3& turn,
             float bias),
            (stored, region, normals, turn, bias))
SSFX_EXPORT(void, encode_positions,
            (Planes<3> & stored, const Region& region, const Plane& depth, const View& view),
            (stored, region, depth, view))
SSFX_EXPORT(void, encode_alpha, (Plane & stored, const Region& region), (stored, region))

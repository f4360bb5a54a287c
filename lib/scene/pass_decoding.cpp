#include "lib/scene/pass_decoding.h"

#include "lib/camera/rays.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

Plane planar_depth(const Plane& stored, const DepthEncoding& encoding) {
  constexpr float kLargestHalf = 65504;
  const DepthKind kind = encoding.kind;
  // A half rounds the far plane by up to a thousandth.
  const float farthest = encoding.far > 0 ? std::min(0.999F * encoding.far, kFarAway) : kFarAway;
  return compute_plane(stored.bounds(), [&](int x, int y) {
    Floats z = load(stored, x, y);
    if (kind == DepthKind::kZBuffer || kind == DepthKind::kReversedZBuffer) {
      const Floats nearness = kind == DepthKind::kZBuffer ? 1 - z : z;
      return select(nearness > 0, 1 / lerp(1 / encoding.far, 1 / encoding.near, nearness),
                    kInfinity);
    }
    if (kind == DepthKind::kMist) {
      const Floats share = encoding.falloff == Falloff::kLinear      ? z
                           : encoding.falloff == Falloff::kQuadratic ? sqrt(max(z, 0))
                                                                     : sqr(z);
      z = select(z < 1, lerp(encoding.near, encoding.far, share), kInfinity);
    }
    if (kind == DepthKind::kInverse) z = 1 / z;
    const Bools surface = (z > 0) & (z < farthest) & !(z == kLargestHalf);
    if (encoding.along_rays) z = z / view_ray(encoding.view, pixel_centers(x, y)).stretch;
    return select(surface, z, kInfinity);
  });
}

Plane depth_from_positions(const Planes<3>& positions, Vec3 row, float offset) {
  return compute_plane(positions[0].bounds(), [&](int x, int y) {
    const Floats3 p = load3(positions, x, y);
    const Floats z = dot(p, row) + offset;
    return select((dot(p, p) > 0) & (z > 0) & (z < kFarAway), z, kInfinity);
  });
}

Planes<3> unit_normals(const Planes<3>& stored, const Mat3& turn, float bias) {
  return compute_planes(stored[0].bounds(), [&](int x, int y) {
    const Floats3 raw = load3(stored, x, y);
    const Floats3 n = raw + splat(bias);
    const Floats size = dot(n, n);
    return select((dot(raw, raw) > 0) & (size > 1e-12F) & is_finite(size), turn * n / sqrt(size),
                  Vec3{});
  });
}

Planes<3> normals_from_depth(const Plane& depth, const View& view) {
  depth.extend_rows();
  const Box bounds = depth.bounds();
  return compute_planes(bounds, [&](int x, int y) -> Floats3 {
    const Floats z = load(depth, x, y);
    if (!any(is_finite(z))) return Vec3{};
    const Floats2 pixel = pixel_centers(x, y);
    // What is linear on the screen across a plane.
    const auto level = [&](int dx, int dy) {
      const Floats there = min(load_near(depth, x + dx, y + dy), kFarAway);
      return view.orthographic ? there : 1 / there;
    };
    const Floats here = level(0, 0);
    // Each side's slope counts as much as that side is straight, so that none crosses a silhouette.
    const auto slope = [&](int dx, int dy, Floats along, int size) {
      const Floats before = here - level(-dx, -dy);
      const Floats after = level(dx, dy) - here;
      const Floats floor_bend = 1e-6F * here + 0.01F * min(abs(before), abs(after));
      const Floats bend_before =
          abs(level(-dx, -dy) - level(-2 * dx, -2 * dy) - before) + 0.1F * abs(before) + floor_bend;
      const Floats bend_after =
          abs(level(2 * dx, 2 * dy) - level(dx, dy) - after) + 0.1F * abs(after) + floor_bend;
      Floats share = 1 / (1 + sqr(sqr(bend_after / bend_before)));
      share = select(along < 1, 1, select(along > static_cast<float>(size - 1), 0, share));
      return lerp(before, after, share);
    };
    const Floats across = slope(1, 0, pixel.x, bounds.width);
    const Floats down = slope(0, 1, pixel.y, bounds.height);
    const Floats3 local = view.orthographic
                              ? Floats3(across * view.focal.x, down * view.focal.y, -1)
                              : -Floats3(across * view.focal.x, down * view.focal.y,
                                         here - across * (pixel.x - view.principal.x) -
                                             down * (pixel.y - view.principal.y));
    return select(is_finite(z), normalize(transposed(view.axes) * local), Vec3{});
  });
}

Planes<3> positions_from_depth(const Plane& depth, const View& view) {
  return compute_planes(depth.bounds(), [&](int x, int y) {
    const Floats z = load(depth, x, y);
    return select(is_finite(z), world_position(view, pixel_centers(x, y), z), Vec3{});
  });
}

Planes<3> unpremultiplied(const Planes<3>& color, const Plane& alpha) {
  return compute_planes(alpha.bounds(), [&](int x, int y) {
    const Floats share = load(alpha, x, y);
    const Floats3 own = load3(color, x, y) / select(share > 1e-6F, share, 1);
    return select(is_finite(own.x + own.y + own.z), own, Vec3{});
  });
}

Plane rescaled(const Plane& stored, float scale, float offset) {
  return compute_plane(stored.bounds(), [&](int x, int y) {
    const Floats value = load(stored, x, y) * scale + offset;
    return select(is_finite(value), value, 0);
  });
}

SSFX_SIMD_END

SSFX_EXPORT(Plane, planar_depth, (const Plane& stored, const DepthEncoding& encoding),
            (stored, encoding))
SSFX_EXPORT(Plane, depth_from_positions, (const Planes<3>& positions, Vec3 row, float offset),
            (positions, row, offset))
SSFX_EXPORT(Planes<3>, unit_normals, (const Planes<3>& stored, const Mat3& turn, float bias),
            (stored, turn, bias))
SSFX_EXPORT(Planes<3>, normals_from_depth, (const Plane& depth, const View& view), (depth, view))
SSFX_EXPORT(Planes<3>, positions_from_depth, (const Plane& depth, const View& view), (depth, view))
SSFX_EXPORT(Planes<3>, unpremultiplied, (const Planes<3>& color, const Plane& alpha),
            (color, alpha))
SSFX_EXPORT(Plane, rescaled, (const Plane& stored, float scale, float offset),
            (stored, scale, offset))

// From the passes as stored to the passes as effects see them.
#pragma once

#include "lib/base/plane.h"
#include "lib/camera/camera.h"
#include "lib/passes/conventions.h"

namespace ssfx {

struct DepthEncoding {
  DepthKind kind = DepthKind::kPlanar;
  /// The range of a z-buffer or of mist. For other kinds, the background starts at `far` unless
  /// that is 0.
  float near = 0, far = 0;
  Falloff falloff = Falloff::kLinear;
  /// Whether it is measured along each pixel's ray, which takes `view`.
  bool along_rays = false;
  View view;
};

/// Every renderer's mark for the background (0, 1e10, the largest half, NaN) becomes infinity.
Plane planar_depth(const Plane& stored, const DepthEncoding& encoding);

/// `row · P + offset`, and infinity where there is no position.
Plane depth_from_positions(const Planes<3>& positions, Vec3 row, float offset);

/// `turn * (stored + bias)` at unit length, and zero where there is no surface.
Planes<3> unit_normals(const Planes<3>& stored, const Mat3& turn, float bias);

/// World-space normals from the slope of the depth.
Planes<3> normals_from_depth(const Plane& depth, const View& view);

/// Zero on the background.
Planes<3> positions_from_depth(const Plane& depth, const View& view);

/// Divided by alpha where that is not 0, and zero where not finite.
Planes<3> unpremultiplied(const Planes<3>& color, const Plane& alpha);

/// `stored * scale + offset`, and zero where that is not finite.
Plane rescaled(const Plane& stored, float scale, float offset);

}  // namespace ssfx

// From the passes as effects see them back to the passes as stored, in some of their pixels.
#pragma once

#include "lib/frame/pass_maths.h"

namespace ssfx {

/// The pixels in `area` for which `where` is 1. The area is `vector_aligned`, and `where` is not
/// set outside it.
struct Patch {
  Box area;
  Plane where;
};

// Each returns a copy of `stored`, with new values in the patch.

/// `sign` times what `planar_depth` takes for that depth.
Plane patch_depth(const Plane& stored, const Patch& patch, const Plane& depth,
                  const DepthEncoding& encoding, float sign);

/// `turn * normal - bias`.
Planes<3> patch_normals(const Planes<3>& stored, const Patch& patch, const Planes<3>& normals,
                        const Mat3& turn, float bias);

Planes<3> patch_positions(const Planes<3>& stored, const Patch& patch, const Plane& depth,
                          const View& view);

/// At least 1.
Plane patch_alpha(const Plane& stored, const Patch& patch);

}  // namespace ssfx

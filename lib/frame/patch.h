// From the passes as effects see them back to the passes as stored, in some of their pixels.
#pragma once

#include <vector>

#include "lib/frame/pass_maths.h"

namespace ssfx {

/// Some of a frame's pixels.
struct Patch {
  /// A vector of a row, with a bit for each pixel that belongs.
  struct Run {
    int x;
    unsigned lanes;
  };
  std::vector<std::vector<Run>> rows;
};

// Each writes new values into the patch of `stored`.

/// `sign` times what `planar_depth` takes for that depth.
void patch_depth(Plane& stored, const Patch& patch, const Plane& depth,
                 const DepthEncoding& encoding, float sign);

/// `turn * normal - bias`.
void patch_normals(Planes<3>& stored, const Patch& patch, const Planes<3>& normals,
                   const Mat3& turn, float bias);

void patch_positions(Planes<3>& stored, const Patch& patch, const Plane& depth, const View& view);

/// At least 1.
void patch_alpha(Plane& stored, const Patch& patch);

}  // namespace ssfx

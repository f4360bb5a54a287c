// From the passes as effects see them back to the passes as stored, in some of their pixels.
#pragma once

#include <vector>

#include "lib/scene/pass_decoding.h"

namespace ssfx {

/// Some of a frame's pixels.
struct Region {
  /// A vector of a row, with a bit for each pixel that belongs.
  struct Run {
    int x;
    unsigned lanes;
  };
  std::vector<std::vector<Run>> rows;
};

// Each writes new values into the region of `stored`.

/// `sign` times what `planar_depth` takes for that depth.
void encode_depth(Plane& stored, const Region& region, const Plane& depth,
                  const DepthEncoding& encoding, float sign);

/// `turn * normal - bias`.
void encode_normals(Planes<3>& stored, const Region& region, const Planes<3>& normals,
                    const Mat3& turn, float bias);

void encode_positions(Planes<3>& stored, const Region& region, const Plane& depth,
                      const View& view);

/// At least 1.
void encode_alpha(Plane& stored, const Region& region);

}  // namespace ssfx

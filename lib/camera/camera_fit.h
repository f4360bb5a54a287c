// Recovers a camera from the passes, for renderers that write none.
#pragma once

#include <vector>

#include "lib/base/function_ref.h"
#include "lib/base/plane.h"
#include "lib/camera/camera.h"

namespace ssfx {

/// A point of the position pass, and where it is seen.
struct Sighting {
  Vec2 pixel;
  Vec3 position;
  /// As the depth pass has it; 0 without one.
  float depth = 0;
};

/// A few thousand points from all over the frame, away from silhouettes. `depth` may be empty.
std::vector<Sighting> sample_positions(const Planes<3>& position, const Plane& depth);

/// The distance, in pixels, within which nine in ten points land on their pixel.
float reprojection_error(const View& view, const std::vector<Sighting>& sightings);

struct FittedCamera {
  Camera camera;
  /// The screen's own, unless only another explains the points.
  float pixel_aspect = 1;
};
/// Nothing if no camera explains the points. `left_handed` settles what they leave open.
std::optional<FittedCamera> fit_camera(const std::vector<Sighting>& sightings, const Screen& screen,
                                       bool left_handed);

/// The turn of the camera that makes the slopes of planar `depth` agree with world-space normals;
/// and its field of view too, unless `lens` is given. Nothing if they do not settle it.
std::optional<Camera> fit_camera_to_normals(const Plane& depth,
                                            FunctionRef<Vec3(int, int)> normal_at,
                                            const Screen& screen, const std::optional<Camera>& lens,
                                            bool left_handed);

}  // namespace ssfx

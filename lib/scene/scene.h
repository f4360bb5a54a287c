#pragma once

#include "lib/camera/camera_fit.h"
#include "lib/passes/channels.h"
#include "lib/scene/pass_encoding.h"

namespace ssfx {

/// Pixels to where each point was a frame ago, and to where it will be. y is down.
struct Motion {
  Planes<2> to_previous, to_next;
};

/// The geometry behind a frame, in the one form that effects know. Each pass is interpreted when it
/// is first asked for; one that cannot be had throws a FrameError that says what to supply.
class Scene {
 public:
  Scene(Channels channels, int frame_number)
      : channels_(std::move(channels)), frame_number_(frame_number) {}

  Channels& channels() { return channels_; }
  const Channels& channels() const { return channels_; }
  Screen screen() const { return channels_.screen(); }

  /// Planar, with infinity for the background.
  const Plane& depth();
  bool has_depth();
  /// What the user, the pass's name or its writer says, before the data is asked.
  DepthKind stated_depth_kind() const;
  const DepthEncoding& depth_encoding();
  /// In the world, of unit length, and zero on the background. Derived from depth if need be.
  const Planes<3>& normals();
  Space normal_space();
  Motion motion();

  /// The camera that the user, the header or the position pass gives.
  const std::optional<Camera>& camera();
  /// A camera whose lens and turn are known, if need be from depth and normals.
  View view();
  /// A camera whose place in the world is known too.
  View placed_view();
  Axis up_axis();
  /// The unit vector of that axis.
  Vec3 up();
  Unit unit() const;
  float metres_per_unit() const;

  /// Finds the camera now, and keeps it whatever happens to the passes that it came from.
  void fix_camera(const std::optional<Camera>& known = std::nullopt);
  bool camera_is_fixed() const { return camera_is_fixed_; }
  /// To be called when the passes' channels have changed.
  void forget_passes();
  /// Writes depth and normals into the passes' channels, in their own encoding. `to_world` turns
  /// the normals, which may be empty.
  void overwrite(const Region& region, const Plane& depth, const Planes<3>& normals,
                 const Mat3& to_world);

  /// Something that the user should know and that is no error.
  void note(const std::string& text);
  const Strings& notes() const { return notes_; }

 private:
  Plane stored_depth();
  Planes<3> stored_positions();
  std::optional<Camera> find_camera();
  std::optional<Camera> check_against_positions(std::optional<Camera> stated);
  DepthKind kind_from_positions(DepthKind presumed);
  /// Takes stored normals, plus `normal_bias_`, to the world.
  Mat3 normal_turn();

  Channels channels_;
  int frame_number_;
  Strings notes_;

  Plane depth_;
  Planes<3> normals_;
  std::optional<DepthEncoding> depth_encoding_;
  float normal_bias_ = 0, depth_sign_ = 1;
  std::optional<Camera> camera_, turned_camera_;
  bool camera_sought_ = false, camera_is_fixed_ = false;
};

}  // namespace ssfx

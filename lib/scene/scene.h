#pragma once

#include "lib/camera/camera_fit.h"
#include "lib/passes/channels.h"
#include "lib/scene/coverage.h"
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
  /// With the pixel aspect as far as it is known.
  Screen screen() const { return channels_.screen(); }
  /// The same after the position pass has been asked, for an effect that keeps round things round.
  Screen measured_screen();

  /// Planar, with infinity for the background.
  const Plane& depth();
  bool has_depth();
  /// What the user, the pass's name or its writer says, before the data is asked.
  DepthKind stated_depth_kind() const;
  const DepthEncoding& depth_encoding();
  /// In the world, of unit length, and zero on the background. Derived from depth if need be.
  const Planes<3>& normals();
  /// Whether it has one that holds normals.
  bool has_normal_pass();
  Space normal_space();
  Motion motion();
  MotionKind motion_kind();

  /// The camera that the user, the header or the position pass gives.
  const std::optional<Camera>& camera();
  /// That camera, or else a lens that depth and normals imply, or else 50 mm; both with a note.
  Camera lens();
  /// In mm, for a camera that does not state its own.
  float usual_sensor_width() const;
  /// A camera with that lens and a rotation, which may be estimated too.
  View view();
  /// A camera whose place in the world is known too.
  View placed_view();
  /// A camera file, whose world has the handedness of the frame's.
  Camera read_camera(const std::string& path, const Screen& screen) const;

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
  void note(const std::string& text) { channels_.file.note(text); }
  const Strings& notes() const { return channels_.file.notes; }

 private:
  Plane stored_depth();
  Planes<3> stored_positions(Rim rim = Rim::kErased);
  /// Gives up a filtered depth pass for exact positions, or finds depth in alpha.
  void choose_depth_pass();
  /// All of `depth_encoding` that takes no camera.
  DepthEncoding stored_depth_encoding();
  void read_depth_range(DepthEncoding& encoding);
  Camera estimate_camera();
  std::optional<Camera> find_camera();
  std::optional<Camera> check_against_positions(std::optional<Camera> stated);
  DepthKind kind_from_positions(DepthKind presumed);
  /// Takes stored normals, plus `normal_bias_`, to the world.
  Mat3 normal_turn();

  Channels channels_;
  int frame_number_;

  Plane depth_;
  Planes<3> normals_;
  std::optional<DepthEncoding> depth_encoding_;
  float normal_bias_ = 0, depth_sign_ = 1;
  std::optional<Camera> camera_, estimated_camera_;
  /// A place and a rotation that the header gives without a lens.
  std::optional<Camera> pose_;
  bool normals_were_checked_ = false, camera_sought_ = false, camera_is_fixed_ = false;
};

}  // namespace ssfx

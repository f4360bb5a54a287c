// Finds a scene's camera, and which way is up.
#include "lib/base/frame_pattern.h"
#include "lib/base/statistics.h"
#include "lib/camera/camera_file.h"
#include "lib/camera/camera_header.h"
#include "lib/scene/scene.h"

namespace ssfx {

std::optional<Camera> Scene::check_against_positions(std::optional<Camera> stated) {
  constexpr float kAgreement = 2;  // Pixels. Positions in half are no better.
  const bool planar = channels_.has(Role::kDepth) && channels_.overrides.depth_kind.value_or(
                                                         DepthKind::kPlanar) == DepthKind::kPlanar;
  const std::vector<Sighting> points =
      sample_positions(stored_positions(), planar ? planar_depth(stored_depth(), {}) : Plane());
  if (stated && reprojection_error(View(*stated, screen()), points) < kAgreement) return stated;

  std::optional<Camera> fitted = fit_camera(points, screen());
  if (!fitted) return stated;
  std::vector<float> distances;
  distances.reserve(points.size());
  for (const Sighting& point : points) distances.push_back(length(point.position));
  const bool at_origin = length(fitted->position) < 0.02F * quantile(distances, 0.5F) &&
                         std::abs(fitted->forward().z) > 0.999F && fitted->up().y > 0.999F;
  const Space presumed =
      channels_.binding(Role::kPosition)
          .convention.space.value_or(channels_.renderer(Role::kPosition).positions);
  if (at_origin && (stated || presumed == Space::kCamera)) {  // The positions are the camera's own.
    if (stated) return stated;
    fitted->placed = false;
  } else if (stated) {
    note("the camera in the header disagrees with the position pass, which is believed");
  }
  return fitted;
}

std::optional<Camera> Scene::find_camera() {
  const ReadOptions& overrides = channels_.overrides;
  std::optional<Camera> found;
  if (!overrides.camera_file.empty()) {
    found = read_camera_file(path_for_frame(overrides.camera_file, frame_number_), screen());
  } else {
    found = camera_from_header(channels_.main_part().attributes, screen());
    for (const Part& part : channels_.file.parts) {
      const std::string view = part.attributes.text("view");
      if (found || !(view.empty() || view == channels_.eye)) continue;
      found = camera_from_header(part.attributes, screen());
    }
    if (channels_.has(Role::kPosition)) found = check_against_positions(found);
  }
  if (overrides.fov) {
    if (!found) found = Camera{.placed = false, .source = "--fov"};
    found->set_fov(*overrides.fov, screen());
  }
  return found;
}

const std::optional<Camera>& Scene::camera() {
  if (!camera_sought_) camera_ = find_camera();
  camera_sought_ = true;
  return camera_;
}

void Scene::fix_camera(const std::optional<Camera>& known) {
  if (known) camera_ = known;
  camera_sought_ = camera_sought_ || known;
  camera_is_fixed_ = camera().has_value();
}

View Scene::view() {
  const std::optional<Camera>& known = camera();
  if (known && known->placed) return {*known, screen()};
  if (!turned_camera_) {
    const bool world_normals = channels_.has(Role::kNormal) && normal_space() == Space::kWorld;
    if (world_normals && has_depth()) {
      turned_camera_ = fit_camera_to_normals(depth(), normals(), screen(), known);
    }
    if (turned_camera_ && !known) {
      note(fmt::format(
          "no camera is given; depth and normals imply a field of view of {:.0f} degrees",
          turned_camera_->fov()));
    } else if (!turned_camera_ && known && world_normals) {
      note("the camera's turn is not known, so it is taken to look along -z; --camera gives it");
    }
    if (!turned_camera_) turned_camera_ = known;
  }
  if (!turned_camera_) {
    fail<FrameError>(
        "{}: has no camera; supply --fov DEGREES, --camera FILE.json or a position pass",
        channels_.file.name);
  }
  return {*turned_camera_, screen()};
}

View Scene::placed_view() {
  const std::optional<Camera>& known = camera();
  if (!known || !known->placed) {
    fail<FrameError>("{}: {}; supply --camera FILE.json or a world position pass",
                     channels_.file.name,
                     known ? "its camera's place in the world is not known" : "has no camera");
  }
  return {*known, screen()};
}

Axis Scene::up_axis() {
  if (const auto given = channels_.overrides.up) return *given;
  const std::optional<Camera>& known = camera();
  const bool world_normals = channels_.has(Role::kNormal) && normal_space() == Space::kWorld;
  if (!(known && known->placed) && !world_normals) return Axis::kY;  // The camera's own space.
  if (const auto usual = channels_.renderer().up) return *usual;
  const std::optional<Camera>& turned = known && known->placed ? known : turned_camera_;
  if (!turned) return Axis::kY;
  // Cameras seldom roll, and seldom hang upside down.
  const auto claim = [&](int axis) {
    return turned->up()[axis] - 4 * std::abs(turned->axes.x[axis]);
  };
  return claim(2) > claim(1) ? Axis::kZ : Axis::kY;
}

Vec3 Scene::up() {
  const Axis axis = up_axis();
  return axis == Axis::kX ? Vec3{1, 0, 0} : axis == Axis::kY ? Vec3{0, 1, 0} : Vec3{0, 0, 1};
}

Unit Scene::unit() const {
  return channels_.overrides.unit.value_or(
      channels_.binding(Role::kDepth)
          .convention.unit.value_or(channels_.renderer(Role::kDepth).unit));
}

float Scene::metres_per_unit() const {
  return unit() == Unit::kMetre ? 1 : unit() == Unit::kCentimetre ? 0.01F : 0.001F;
}

}  // namespace ssfx

// Finds a scene's camera, and which way is up.
#include "lib/base/frame_pattern.h"
#include "lib/base/statistics.h"
#include "lib/camera/camera_file.h"
#include "lib/camera/camera_header.h"
#include "lib/scene/scene.h"

namespace ssfx {

std::optional<Camera> Scene::check_against_positions(std::optional<Camera> stated) {
  constexpr float kAgreement = 2;  // Pixels. Positions in half are no better.
  const bool planar =
      !channels_.binding(Role::kDepth).convention.filtered && channels_.has(Role::kDepth) &&
      channels_.overrides.depth_kind.value_or(DepthKind::kPlanar) == DepthKind::kPlanar;
  const std::vector<Sighting> points =
      sample_positions(stored_positions(), planar ? planar_depth(stored_depth(), {}) : Plane());
  if (stated && reprojection_error(View(*stated, screen()), points) < kAgreement) return stated;

  const auto fit = fit_camera(points, screen(), channels_.renderer(Role::kPosition).left_handed);
  if (!fit) return stated;
  if (fit->pixel_aspect != screen().pixel_aspect && !channels_.overrides.pixel_aspect) {
    note(fmt::format(
        "the position pass shows a pixel aspect of {:.3g}; --pixel-aspect overrides that",
        fit->pixel_aspect));
    channels_.set_pixel_aspect(fit->pixel_aspect);
  }
  std::optional<Camera> fitted = fit->camera;
  if (stated) fitted->sensor_width = stated->sensor_width;
  std::vector<float> distances;
  distances.reserve(points.size());
  for (const Sighting& point : points) distances.push_back(length(point.position));
  const bool at_origin = length(fitted->position) < 0.02F * quantile(distances, 0.5F) &&
                         std::abs(fitted->forward().z) > 0.999F && fitted->up().y > 0.999F;
  const Space presumed =
      channels_.binding(Role::kPosition)
          .convention.space.value_or(channels_.renderer(Role::kPosition).positions);
  if (at_origin && pose_) {
    pose_->scale = fitted->scale;
    pose_->has_lens = true;
    return std::exchange(pose_, std::nullopt);
  }
  if (at_origin && (stated || presumed == Space::kCamera)) {  // The positions are the camera's own.
    if (stated) return stated;
    fitted->placed = false;
  } else if (stated && stated->placed) {
    note("the camera in the header disagrees with the position pass, which is believed");
  }
  return fitted;
}

std::optional<Camera> Scene::find_camera() {
  const ReadOptions& overrides = channels_.overrides;
  std::optional<Camera> found;
  if (!overrides.camera_file.empty()) {
    found = read_camera(path_for_frame(overrides.camera_file, frame_number_), screen());
  } else {
    found = camera_from_header(channels_.main_part().attributes, screen());
    for (const Part& part : channels_.file.parts) {
      const std::string view = part.attributes.text("view");
      if ((found && found->placed && found->has_lens) || !(view.empty() || view == channels_.eye))
        continue;
      const auto other = camera_from_header(part.attributes, screen());
      if (other && (!found || (other->placed && other->has_lens))) found = other;
    }
    if (found && !found->has_lens) pose_ = std::exchange(found, std::nullopt);
    if (channels_.has(Role::kPosition)) found = check_against_positions(found);
  }
  if (overrides.fov) {
    if (!found) found = pose_.value_or(Camera{.placed = false, .source = "--fov"});
    found->has_lens = true;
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

Camera Scene::read_camera(const std::string& path, const Screen& screen) const {
  Camera camera = read_camera_file(path, screen);
  if (channels_.renderer().left_handed) camera.axes.x = -camera.axes.x;
  return camera;
}

Screen Scene::measured_screen() {
  if (channels_.has(Role::kPosition) && channels_.overrides.camera_file.empty()) camera();
  return screen();
}

float Scene::usual_sensor_width() const {
  constexpr float kFullFrame = 36;
  return kFullFrame *
         (channels_.renderer().sensor_on_longer_side ? std::min(screen().aspect(), 1.0F) : 1);
}

Camera Scene::estimate_camera() {
  constexpr float kUsualLens = 50;
  const std::optional<Camera> known = camera();
  Camera guess = known.value_or(Camera{.placed = false, .source = std::string(kGuessedLens)});
  if (!known) guess.set_scale(kUsualLens / usual_sensor_width(), screen());
  const bool world_normals = has_normal_pass() && normal_space() == Space::kWorld;
  std::optional<Camera> fitted;
  if (has_normal_pass() && has_depth() && (world_normals || !known)) {
    DepthEncoding encoding =
        channels_.has(Role::kDepth) ? stored_depth_encoding() : DepthEncoding{};
    // The fit reads few normals, and an effect that needs only the lens reads none.
    const Mat3 turn = normal_turn();
    const std::vector<Plane> stored = channels_.planes(Role::kNormal);
    const auto normal_at = [&](int x, int y) {
      const Vec3 raw{stored[0].at(x, y), stored[1].at(x, y), stored[2].at(x, y)};
      const Vec3 normal = raw + grey(normal_bias_);
      const float size = length(normal);
      return raw != Vec3{} && size > 1e-6F && std::isfinite(size) ? turn * normal * (1 / size)
                                                                  : Vec3{};
    };
    // Depth along the rays takes a lens to make planar, and each lens gives a better one.
    const bool iterates = encoding.along_rays && !known;
    for (int round = 0; round < (iterates ? 6 : 1) && (round == 0 || fitted); ++round) {
      encoding.view = View(fitted.value_or(guess), screen());
      fitted = fit_camera_to_normals(iterates ? planar_depth(stored_depth(), encoding) : depth(),
                                     normal_at, screen(), known, channels_.renderer().left_handed);
    }
  }
  Camera result = fitted.value_or(guess);
  if (!world_normals) result.axes = guess.axes;
  if (pose_ && !known)
    std::tie(result.position, result.axes, result.placed) =
        std::tuple(pose_->position, pose_->axes, true);
  if (!known && fitted) {
    note(fmt::format("no lens is given; depth and normals imply a field of view of {:.0f} degrees",
                     result.fov()));
  } else if (!known) {
    note(fmt::format("no lens is given, so {} mm is assumed; --fov or --camera gives it",
                     kUsualLens));
  }
  if (!fitted && world_normals && !result.placed) {
    note("the camera's rotation is not known, so it is taken to look along -z; --camera gives it");
  }
  return result;
}

Camera Scene::lens() { return camera() ? *camera_ : view(); }

View Scene::view() {
  const std::optional<Camera>& known = camera();
  if (known && known->placed) return {*known, screen()};
  if (!estimated_camera_) estimated_camera_ = estimate_camera();
  return {*estimated_camera_, screen()};
}

View Scene::placed_view() {
  const std::optional<Camera>& known = camera();
  if (!known && pose_) return view();
  if (!known || !known->placed) {
    fail<FrameError>("{}: {}; supply --camera FILE.json or a world position pass{}",
                     channels_.file.name,
                     known ? "its camera's place in the world is not known" : "has no camera",
                     channels_.hint_for(Role::kPosition));
  }
  return {*known, screen()};
}

Axis Scene::up_axis() {
  if (const auto given = channels_.overrides.up) return *given;
  const std::optional<Camera>& known = camera();
  const bool world_normals = has_normal_pass() && normal_space() == Space::kWorld;
  if (!(known && known->placed) && !pose_ && !world_normals)
    return Axis::kY;  // The camera's own space.
  if (const auto usual = channels_.renderer().up) return *usual;
  const std::optional<Camera>& turned = known && known->placed ? known
                                        : pose_                ? pose_
                                                               : estimated_camera_;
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

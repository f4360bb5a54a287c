#include "lib/camera/camera_header.h"

#include <Eigen/Core>
#include <Eigen/LU>

namespace ssfx {
namespace {

/// Points are rows: the translation is in the last row.
using Matrix = Eigen::Matrix<double, 4, 4, Eigen::RowMajor>;

std::optional<Matrix> matrix(const Attributes& header, std::string_view name) {
  const std::vector<double> values = header.numbers(name);
  if (values.size() != 16) return std::nullopt;
  return Matrix(values.data());
}

Vec3 row_of(const Matrix& m, int row) {
  return {static_cast<float>(m(row, 0)), static_cast<float>(m(row, 1)),
          static_cast<float>(m(row, 2))};
}

/// `ahead` is the sign of the z axis that the camera looks along.
Camera posed(const Matrix& to_world, float ahead) {
  return {.position = row_of(to_world, 3),
          .axes = {normalize(row_of(to_world, 0)), normalize(row_of(to_world, 1)),
                   normalize(row_of(to_world, 2)) * ahead}};
}

/// No two writers agree on what the screen of `worldToNDC` is, so its form is told from the
/// numbers.
void read_lens(const Matrix& projection, const Screen& screen, Camera& camera) {
  camera.orthographic = std::abs(projection(2, 3)) < 1e-4 * std::abs(projection(3, 3));
  const int row = camera.orthographic ? 3 : 2;
  const double w = projection(row, 3);
  if (!camera.orthographic && w < 0) camera.axes.z = -camera.axes.z;
  Vec2 scale{static_cast<float>(projection(0, 0) / std::abs(w)),
             static_cast<float>(projection(1, 1) / std::abs(w))};
  Vec2 center{static_cast<float>(projection(row, 0) / w),
              static_cast<float>(projection(row, 1) / w)};
  if (scale.x < 0) camera.axes.x = -camera.axes.x;
  const bool y_down = scale.y < 0;
  const bool zero_to_one = y_down ? center.x > 0.25F : std::min(center.x, center.y) > 0.25F;
  scale = Vec2{std::abs(scale.x), std::abs(scale.y)} * (zero_to_one ? 1 : 0.5F);
  center = zero_to_one ? center - Vec2{0.5F, 0.5F} : center * 0.5F;
  // Equal scales on a screen that is not square: the range holds for the short axis only.
  if (std::abs(scale.y / scale.x - 1) < 1e-3F) {
    const Vec2 shrink{std::min(1.0F, 1 / screen.aspect()), std::min(1.0F, screen.aspect())};
    scale = {scale.x * shrink.x, scale.y * shrink.y};
    center = {center.x * shrink.x, center.y * shrink.y};
  }
  camera.scale = scale;
  camera.center = {0.5F + center.x, 0.5F + (y_down ? center.y : -center.y)};
}

std::optional<Camera> from_world_to_camera(const Attributes& header, const Screen& screen) {
  auto to_camera = matrix(header, "worldToCamera");
  if (!to_camera) return std::nullopt;
  auto to_screen = matrix(header, "worldToScreen");
  if (!to_screen) to_screen = matrix(header, "worldToNDC");
  // pbrt's points are columns. A camera at the origin shows it in the projection alone.
  const bool columns =
      to_camera->col(3).head<3>().norm() > 1e-6 ||
      (to_camera->row(3).head<3>().norm() < 1e-6 && header.find("renderTimeSeconds") != nullptr);
  if (columns) to_camera->transposeInPlace();
  if (columns && to_screen) to_screen->transposeInPlace();

  Matrix to_world = to_camera->inverse();
  Camera camera = posed(to_world, 1);
  const std::vector<double> aperture = header.numbers("aperture");
  if (to_screen) {
    for (int axis = 0; axis < 3; ++axis) to_world.row(axis).normalize();
    read_lens(to_world * *to_screen, screen, camera);
  } else if (const auto fov = header.number("CameraFov")) {
    camera.set_fov(static_cast<float>(*fov), screen);
  } else if (const auto focal = header.number("focal"); focal && aperture.size() == 2) {
    camera.set_scale(static_cast<float>(*focal / aperture[0]), screen);
  } else {
    return std::nullopt;
  }
  return camera;
}

std::optional<Camera> from_camera_to_world(const Attributes& header, const Screen& screen) {
  for (const auto& [transform, fov] : {std::pair{"cameraTransform", "cameraFov"},
                                       std::pair{"rs/camera/transform", "rs/camera/fov"}}) {
    const auto to_world = matrix(header, transform);
    const auto angle = header.number(fov);
    if (!to_world || !angle) continue;
    Camera camera = posed(*to_world, -1);
    camera.set_fov(static_cast<float>(*angle), screen);
    camera.sensor_width =
        static_cast<float>(std::max(header.number("cameraAperture").value_or(0), 0.));
    return camera;
  }
  return std::nullopt;
}

/// Unreal's world is left-handed: x forward, y right, z up.
std::optional<Camera> from_unreal(const Attributes& header, const Screen& screen) {
  bool complete = true;
  const auto value = [&](const std::string& name) {
    const auto number = header.number("unreal/camera/" + name);
    complete = complete && number;
    return static_cast<float>(number.value_or(0));
  };
  const float pitch = radians(value("curRot/pitch"));
  const float yaw = radians(value("curRot/yaw"));
  const float roll = radians(value("curRot/roll"));
  const Vec3 forward{std::cos(pitch) * std::cos(yaw), std::cos(pitch) * std::sin(yaw),
                     std::sin(pitch)};
  const Vec3 level_right{-std::sin(yaw), std::cos(yaw), 0};
  const Vec3 right = level_right * std::cos(roll) - cross(forward, level_right) * std::sin(roll);
  Camera camera{.position = {value("curPos/x"), value("curPos/y"), value("curPos/z")},
                .axes = {right, cross(forward, right), forward}};
  camera.set_fov(value("FinalImage/fov"), screen);
  return complete ? std::optional(camera) : std::nullopt;
}

}  // namespace

std::optional<Camera> camera_from_header(const Attributes& header, const Screen& screen) {
  for (const auto read : {from_world_to_camera, from_camera_to_world, from_unreal}) {
    if (auto camera = read(header, screen); camera && camera->is_sound()) {
      camera->source = "header";
      return camera;
    }
  }
  return std::nullopt;
}

}  // namespace ssfx

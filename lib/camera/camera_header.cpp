#include "lib/camera/camera_header.h"

#include <Eigen/Core>
#include <Eigen/LU>

namespace ssfx {
namespace {

constexpr const char* kOwnCamera = "ssfxCamera";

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
  // Karma sometimes repeats the view there, which says nothing of the lens.
  if (to_screen && (to_screen->isApprox(*to_camera, 1e-5) || to_screen->isIdentity(1e-5)))
    to_screen.reset();
  // pbrt's points are columns. A camera at the origin shows it in the projection alone.
  const bool columns =
      to_camera->col(3).head<3>().norm() > 1e-6 ||
      (to_camera->row(3).head<3>().norm() < 1e-6 && header.find("renderTimeSeconds") != nullptr);
  if (columns) to_camera->transposeInPlace();
  if (columns && to_screen) to_screen->transposeInPlace();

  Matrix to_world = to_camera->inverse();
  Camera camera = posed(to_world, 1);
  camera.has_lens = to_screen.has_value();
  if (to_screen) {
    for (int axis = 0; axis < 3; ++axis) to_world.row(axis).normalize();
    read_lens(to_world * *to_screen, screen, camera);
  }
  return camera;
}

/// V-Ray's camera looks along -z, and Redshift's along +z.
std::optional<Camera> from_camera_to_world(const Attributes& header, const Screen& /*screen*/) {
  for (const auto& [name, ahead] :
       {std::pair{"cameraTransform", -1.0F}, std::pair{"rs/camera/transform", 1.0F}}) {
    const auto to_world = matrix(header, name);
    if (!to_world) continue;
    Camera camera = posed(*to_world, ahead);
    camera.has_lens = false;
    return camera;
  }
  return std::nullopt;
}

/// Movie Render Queue and Movie Render Graph put the same facts under different paths.
std::optional<double> unreal_number(const Attributes& header, const std::string& name) {
  for (const char* path :
       {"unreal/camera/", "unreal/camera/FinalImage/", "unreal/layerData/rgba/"}) {
    if (const auto value = header.number(path + name)) return value;
  }
  for (const Attribute& attribute : header.list()) {
    if (attribute.name.starts_with("unreal/") && attribute.name.ends_with("/" + name))
      return header.number(attribute.name);
  }
  return std::nullopt;
}

/// Gives the camera the lens that the header states beside its matrices, if it does.
void read_stated_lens(const Attributes& header, const Screen& screen, Camera& camera) {
  std::optional<double> fov = unreal_number(header, "fov");
  for (const char* name : {"CameraFov", "cameraFov", "rs/camera/fov"})
    fov = fov ? fov : header.number(name);
  const std::vector<double> aperture = header.numbers("aperture");
  const auto focal = header.number("focal");
  if (fov > 0 && fov < 180) {
    camera.set_fov(static_cast<float>(*fov), screen);
  } else if (focal > 0 && aperture.size() == 2 && aperture[0] > 0) {
    camera.set_scale(static_cast<float>(*focal / aperture[0]), screen);
  } else {
    return;
  }
  camera.has_lens = true;
  const double sensor =
      header.number("cameraAperture").value_or(unreal_number(header, "sensorWidth").value_or(0));
  camera.sensor_width = static_cast<float>(std::clamp(sensor, 0.0, 1e4));
}

/// Unreal's world is left-handed: x forward, y right, z up.
std::optional<Camera> from_unreal(const Attributes& header, const Screen& /*screen*/) {
  bool complete = true;
  const auto value = [&](const std::string& name) {
    const auto number = unreal_number(header, name);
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
                .axes = {right, cross(forward, right), forward},
                .has_lens = false};
  return complete ? std::optional(camera) : std::nullopt;
}

}  // namespace

Attribute camera_attribute(const std::string& name, const Camera& camera) {
  return {name, "floatvector",
          packed(camera.position, camera.axes, camera.scale, camera.center, camera.sensor_width,
                 static_cast<float>(camera.orthographic), static_cast<float>(camera.placed))};
}

std::optional<Camera> camera_in_attribute(const Attributes& header, std::string_view name,
                                          const std::string& source) {
  const std::vector<double> wide = header.numbers(name);
  if (wide.size() != 19) return std::nullopt;
  const std::vector<float> v(wide.begin(), wide.end());
  const auto vec3 = [&](size_t at) { return Vec3{v[at], v[at + 1], v[at + 2]}; };
  const Camera camera{.position = vec3(0),
                      .axes = {vec3(3), vec3(6), vec3(9)},
                      .orthographic = v[17] != 0,
                      .scale = {v[12], v[13]},
                      .center = {v[14], v[15]},
                      .placed = v[18] != 0,
                      .sensor_width = v[16],
                      .source = source};
  return camera.is_sound() ? std::optional(camera) : std::nullopt;
}

void write_camera(const Camera& camera, Attributes& header) {
  header.set(camera_attribute(kOwnCamera, camera));
  if (!camera.placed || header.find("worldToCamera") == nullptr) return;
  // As OpenEXR defines them: z is forward, and the screen runs from 0 to 1 with y down.
  Matrix view = Matrix::Identity();
  for (int row = 0; row < 3; ++row) {
    view.row(row).head<3>() << camera.axes.x[row], camera.axes.y[row], camera.axes.z[row];
    view(3, row) = -(camera.axes * camera.position)[row];
  }
  Matrix lens = Eigen::Vector4d(camera.scale.x, -camera.scale.y, 1, 0).asDiagonal();
  lens.row(camera.orthographic ? 3 : 2) +=
      Eigen::RowVector4d(camera.center.x, camera.center.y, 0, 1);
  if (!camera.orthographic) lens(3, 2) = -1e-3;
  const auto set = [&](const char* name, const Matrix& value) {
    std::string bytes;
    for (int i = 0; i < 16; ++i) bytes += packed(static_cast<float>(value(i)));
    header.set({name, "m44f", bytes});
  };
  set("worldToCamera", view);
  set("worldToNDC", view * lens);
  header.take("worldToScreen");
}

std::optional<Camera> camera_from_header(const Attributes& header, const Screen& screen) {
  if (auto own = camera_in_attribute(header, kOwnCamera, "header")) return own;
  Camera camera{.placed = false, .has_lens = false};
  for (const auto read : {from_world_to_camera, from_camera_to_world, from_unreal}) {
    if (const auto found = read(header, screen); found && found->is_sound()) {
      camera = *found;
      break;
    }
  }
  if (!camera.has_lens) read_stated_lens(header, screen, camera);
  camera.source = "header";
  return (camera.placed || camera.has_lens) && camera.is_sound() ? std::optional(camera)
                                                                 : std::nullopt;
}

}  // namespace ssfx

#include "lib/camera/camera_fit.h"

#include <Eigen/Dense>

#include "lib/base/statistics.h"

namespace ssfx {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

constexpr size_t kLeastPoints = 12;

Vector3d wide(Vec3 v) { return {v.x, v.y, v.z}; }
Vec3 narrow(const Vector3d& v) {
  return {static_cast<float>(v.x()), static_cast<float>(v.y()), static_cast<float>(v.z())};
}

/// Visits about `count` inner pixels, evenly spread.
template <class Visit>
void for_spread_pixels(Box bounds, double count, const Visit& visit) {
  const int step =
      std::max(1, static_cast<int>(std::sqrt(1.0 * bounds.width * bounds.height / count)));
  for (int y = 1 + step / 2; y < bounds.height - 1; y += step) {
    for (int x = 1 + step / 2; x < bounds.width - 1; x += step) visit(x, y);
  }
}

/// From the display window's centre, in its widths, with y up.
Eigen::Vector2d centred(Vec2 pixel, const Screen& screen) {
  const Vec2 uv = screen.to_uv(pixel);
  return {uv.x - 0.5, (0.5 - uv.y) / screen.aspect()};
}

/// The rotation that best takes each `a` to its `b`, from the sum of b aᵀ (Kabsch 1976).
/// Into a left-handed world it is `mirrored`.
Matrix3d best_rotation(const Matrix3d& correlation, bool mirrored) {
  const Eigen::JacobiSVD<Matrix3d> svd(correlation, Eigen::ComputeFullU | Eigen::ComputeFullV);
  const double flip =
      (svd.matrixU() * svd.matrixV().transpose()).determinant() * (mirrored ? -1 : 1);
  return svd.matrixU() * Vector3d(1, 1, flip).asDiagonal() * svd.matrixV().transpose();
}

/// For a rotation from a space that looks along -z into the world.
Mat3 axes_of(const Matrix3d& rotation) {
  return {narrow(rotation.col(0)), narrow(rotation.col(1)), narrow(-rotation.col(2))};
}

/// With depth: the lens is the one that keeps distances between points, and the pose aligns them.
/// It needs no more than one plane in view.
Camera fit_rigid(const std::vector<Sighting>& points, const Screen& screen, bool orthographic,
                 bool mirrored) {
  const auto spread = [&](const Sighting& point) -> Eigen::Vector2d {
    return centred(point.pixel, screen) * (orthographic ? 1 : point.depth);
  };
  std::vector<float> widths;
  for (size_t i = 0; i < points.size(); ++i) {
    const Sighting& p = points[i];
    const Sighting& q = points[(i + points.size() / 7 + 1) % points.size()];
    const double across =
        (wide(p.position) - wide(q.position)).squaredNorm() - square(p.depth - q.depth);
    const double on_screen = (spread(p) - spread(q)).squaredNorm();
    if (across > 0 && on_screen > 0)
      widths.push_back(static_cast<float>(std::sqrt(across / on_screen)));
  }
  const float width = quantile(widths, 0.5F);

  Vector3d local_sum = Vector3d::Zero();
  Vector3d world_sum = Vector3d::Zero();
  Matrix3d products = Matrix3d::Zero();
  double total = 0;
  for (const Sighting& point : points) {
    const double weight = orthographic ? 1 : 1 / (double{point.depth} * point.depth);
    const Vector3d local(spread(point).x() * width, spread(point).y() * width, -point.depth);
    local_sum += weight * local;
    world_sum += weight * wide(point.position);
    products += weight * wide(point.position) * local.transpose();
    total += weight;
  }
  const Matrix3d rotation =
      best_rotation(products - world_sum * local_sum.transpose() / total, mirrored);
  Camera camera{.position = narrow((world_sum - rotation * local_sum) / total),
                .axes = axes_of(rotation),
                .orthographic = orthographic};
  camera.set_scale(1 / width, screen);
  return camera;
}

/// The direct linear transformation (Hartley and Zisserman 2004, 7.1), reweighted against outliers.
/// It needs no depth and finds a shifted lens, but fails on a single plane.
Camera fit_projective(const std::vector<Sighting>& points, const Screen& screen,
                      bool orthographic) {
  Vector3d mean = Vector3d::Zero();
  for (const Sighting& point : points) mean += wide(point.position) / points.size();
  double size = 0;
  for (const Sighting& point : points)
    size += (wide(point.position) - mean).norm() / static_cast<double>(points.size());

  // The mean point lies in front of the camera, so the last of the twelve numbers can be 1.
  using Vector11 = Eigen::Matrix<double, 11, 1>;
  Vector11 p = Vector11::Zero();
  for (int round = 0; round < 4; ++round) {
    Eigen::Matrix<double, 11, 11> normal = Eigen::Matrix<double, 11, 11>::Identity() * 1e-12;
    Vector11 right_side = Vector11::Zero();
    for (const Sighting& point : points) {
      const Vector3d x = (wide(point.position) - mean) / size;
      const Eigen::Vector2d seen = centred(point.pixel, screen);
      const double w = std::max(p.tail<3>().dot(x) + 1, 1e-3);
      for (Eigen::Index axis = 0; axis < 2; ++axis) {
        Vector11 row = Vector11::Zero();
        row.segment<4>(4 * axis) = x.homogeneous();
        if (!orthographic) row.tail<3>() = -seen[axis] * x;
        const double miss = round == 0 ? 0 : (row.dot(p) - seen[axis]) / w * screen.display.width;
        const double weight = 1 / (w * w * (1 + miss * miss));
        normal += weight * row * row.transpose();
        right_side += weight * seen[axis] * row;
      }
    }
    p = normal.ldlt().solve(right_side);
  }

  Matrix3d rows;
  rows << p.segment<3>(0).transpose(), p.segment<3>(4).transpose(), p.tail<3>().transpose();
  Vector3d offset(p[3], p[7], 1);
  if (orthographic) {  // Its distance cannot be known: it stands just before the nearest point.
    rows.row(2) = rows.row(1).cross(rows.row(0)).normalized();
    offset.z() = 0;
    for (const Sighting& point : points) {
      offset.z() = std::max(offset.z(), 1 - rows.row(2).dot(wide(point.position) - mean) / size);
    }
  }
  const Vector3d position = mean - size * (rows.inverse() * offset);
  rows /= orthographic ? size : rows.row(2).norm();
  const Vector3d forward = rows.row(2).normalized();
  const Vector3d shift = rows * forward;
  const Vector3d right = rows.row(0).transpose() - shift.x() * forward;
  const Vector3d up = rows.row(1).transpose() - shift.y() * forward;
  return {
      .position = narrow(position),
      .axes = {narrow(right.normalized()), narrow(up.normalized()), narrow(forward)},
      .orthographic = orthographic,
      .scale = {static_cast<float>(right.norm()), static_cast<float>(up.norm()) * screen.aspect()},
      .center = {static_cast<float>(0.5 + shift.x()),
                 static_cast<float>(0.5 - shift.y() * screen.aspect())}};
}

bool has_relief(const std::vector<Sighting>& points) {
  Vector3d mean = Vector3d::Zero();
  for (const Sighting& point : points) mean += wide(point.position) / points.size();
  Matrix3d spread = Matrix3d::Zero();
  for (const Sighting& point : points)
    spread += (wide(point.position) - mean) * (wide(point.position) - mean).transpose();
  return spread.determinant() > 1e-7 * std::pow(spread.trace(), 3);
}

/// A surface's slope in 1/z, which is linear on the screen, and its normal in the world.
struct Slope {
  Vector3d plane;
  Vector3d normal;
};

/// The mean angle, in radians and with outliers capped, that is left between slopes and normals
/// under that lens.
float align_slopes(const std::vector<Slope>& slopes, double scale, bool mirrored,
                   Matrix3d& rotation) {
  std::vector<float> misses(slopes.size(), 0);
  for (int round = 0; round < 3; ++round) {
    const auto local = [&](const Slope& slope) -> Vector3d {
      return Vector3d(-scale * slope.plane.x(), -scale * slope.plane.y(), slope.plane.z())
          .normalized();
    };
    Matrix3d correlation = Matrix3d::Zero();
    for (size_t i = 0; i < slopes.size(); ++i) {
      correlation +=
          slopes[i].normal * local(slopes[i]).transpose() / (1 + square(misses[i] / 0.05F));
    }
    rotation = best_rotation(correlation, mirrored);
    for (size_t i = 0; i < slopes.size(); ++i) {
      misses[i] = static_cast<float>((rotation * local(slopes[i]) - slopes[i].normal).norm());
    }
  }
  float sum = 0;
  for (const float miss : misses) sum += std::min(miss, 0.2F);
  return sum / static_cast<float>(misses.size());
}

}  // namespace

std::vector<Sighting> sample_positions(const Planes<3>& position, const Plane& depth) {
  std::vector<Sighting> points;
  // A small subject on an empty background needs a closer look.
  for (const double count : {2e3, 1e5}) {
    if (points.size() > 200) break;
    points.clear();
    for_spread_pixels(position[0].bounds(), count, [&](int x, int y) {
      const Vec3 p = vec3_at(position, x, y);
      const auto smooth = [&](int dx, int dy) {
        const Vec3 before = vec3_at(position, x - dx, y - dy);
        const Vec3 after = vec3_at(position, x + dx, y + dy);
        return length(before + after - p * 2) < 0.5F * length(after - before);
      };
      const float z = depth ? depth.at(x, y) : 0;
      if (p == Vec3{} || !(length(p) < 1e9F) || !std::isfinite(z)) return;
      if (!smooth(1, 0) || !smooth(0, 1)) return;
      points.push_back({{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F}, p, z});
    });
  }
  return points;
}

float reprojection_error(const View& view, const std::vector<Sighting>& sightings) {
  std::vector<float> errors;
  for (const Sighting& point : sightings) {
    const Vec3 local = view.to_camera(point.position);
    const float error = length(view.project(local) - point.pixel);
    errors.push_back(local.z > 0 && std::isfinite(error) ? error : kInfinity);
  }
  return quantile(errors, 0.9F);
}

std::optional<FittedCamera> fit_camera(const std::vector<Sighting>& sightings, const Screen& screen,
                                       bool left_handed) {
  if (sightings.size() < kLeastPoints) return std::nullopt;
  std::optional<FittedCamera> best;
  float error_to_beat = 2;
  const auto consider = [&](Camera camera, bool any_aspect) {
    const float stretch = camera.scale.y / (camera.scale.x * screen.aspect());
    const bool round = std::abs(stretch - 1) < 0.02F;
    const bool too_long = !camera.orthographic && camera.scale.x > 2000;
    if (!camera.is_sound() || too_long || !(round || (any_aspect && stretch > 0.2F && stretch < 5)))
      return;
    const float error = reprojection_error(View(camera, screen), sightings);
    if (!(error < error_to_beat)) return;
    camera.source = "position pass";
    best = {std::move(camera), screen.pixel_aspect * (round ? 1 : std::round(stretch * 500) / 500)};
    error_to_beat = error / 2 - 0.01F;  // A freer model must be clearly better.
  };
  for (const bool mirrored : {left_handed, !left_handed}) {
    for (const bool orthographic : {false, true}) {
      if (sightings.front().depth > 0 && error_to_beat > 0)
        consider(fit_rigid(sightings, screen, orthographic, mirrored), false);
    }
  }
  std::vector<Camera> free;
  for (const bool orthographic : {true, false}) {
    if (error_to_beat > 0)
      consider(free.emplace_back(fit_projective(sightings, screen, orthographic)), false);
  }
  // A single plane fits pixels of any shape, so that is believed only of a scene with relief.
  if (!best && has_relief(sightings)) {
    error_to_beat = 0.5F;
    for (const Camera& camera : free) consider(camera, true);
  }
  return best;
}

std::optional<Camera> fit_camera_to_normals(const Plane& depth,
                                            FunctionRef<Vec3(int, int)> normal_at,
                                            const Screen& screen, const std::optional<Camera>& lens,
                                            bool left_handed) {
  std::vector<Slope> slopes;
  for_spread_pixels(depth.bounds(), 1500, [&](int x, int y) {
    const auto w = [&](int dx, int dy) { return 1.0 / depth.at(x + dx, y + dy); };
    const double bend =
        std::abs(w(-1, 0) + w(1, 0) - 2 * w(0, 0)) + std::abs(w(0, -1) + w(0, 1) - 2 * w(0, 0));
    const Vec3 normal = normal_at(x, y);
    if (!(bend < 0.002 * w(0, 0)) || length(normal) < 0.5F) return;
    const Eigen::Vector2d at =
        centred({static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F}, screen);
    const double across = (w(1, 0) - w(-1, 0)) / 2 * screen.display.width;
    const double upward = (w(0, -1) - w(0, 1)) / 2 * screen.display.height * screen.aspect();
    slopes.push_back({{across, upward, w(0, 0) - across * at.x() - upward * at.y()}, wide(normal)});
  });
  if (slopes.size() < kLeastPoints) return std::nullopt;

  Matrix3d rotation;
  const auto miss_at = [&](double scale) {
    // The renderer's own handedness, unless the other is clearly better.
    Matrix3d other;
    const float usual_miss = align_slopes(slopes, scale, left_handed, rotation);
    const float other_miss = 1.2F * align_slopes(slopes, scale, !left_handed, other) + 1e-3F;
    if (other_miss < usual_miss) rotation = other;
    return std::min(usual_miss, other_miss);
  };
  double scale = lens ? lens->scale.x : 1.4;
  if (!lens) {
    double least = miss_at(scale);
    for (double step = 2; step > 1.001; step = std::sqrt(step)) {
      for (const double factor : {step, step, 1 / step, 1 / step}) {
        if (const double miss = miss_at(scale * factor); miss < least) {
          least = miss;
          scale *= factor;
        }
      }
    }
    // One plane fits every lens.
    if (std::min(miss_at(scale * 1.3), miss_at(scale / 1.3)) < least * 1.15 + 1e-3)
      return std::nullopt;
  }
  if (!(miss_at(scale) < 0.1F)) return std::nullopt;
  Camera camera = lens.value_or(Camera{.placed = false, .source = "depth and normals"});
  camera.axes = axes_of(rotation);
  camera.set_scale(static_cast<float>(scale), screen);
  return camera;
}

}  // namespace ssfx

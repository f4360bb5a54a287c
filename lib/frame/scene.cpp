#include "lib/frame/scene.h"

#include "lib/base/parallel.h"
#include "lib/io/exr_reader.h"

namespace ssfx {

void Scene::note(const std::string& text) {
  if (!contains(notes_, text)) notes_.push_back(text);
}

Motion Scene::motion() {
  const std::vector<Plane> stored = channels_.planes(Role::kMotion, std::nanf(""));
  const MotionKind kind = channels_.motion_kind();
  const Vec2 size = screen().display_size();
  const Vec2 scale = kind == MotionKind::kSigned     ? size * 0.5F
                     : kind == MotionKind::kUnsigned ? size
                                                     : Vec2{1, 1};
  const float still = kind == MotionKind::kUnsigned ? 0.5F : 0;
  const auto pair = [&](size_t first, float sign) {
    return Planes<2>{rescaled(stored[first], sign * scale.x, -still * sign * scale.x),
                     rescaled(stored[first + 1], -sign * scale.y, still * sign * scale.y)};
  };
  if (kind == MotionKind::kBothWays) return {pair(0, 1), pair(stored.size() == 4 ? 2 : 0, -1)};
  const float forward = kind == MotionKind::kBackward ? -1 : 1;
  return {pair(0, -forward), pair(0, forward)};
}

void Scene::forget_passes() {
  depth_ = {};
  normals_ = {};
  depth_encoding_.reset();
  turned_camera_.reset();
}

void Scene::overwrite(const Plane& where, const Plane& new_depth, const Planes<3>& new_normals) {
  fix_camera();
  if (!channels_.has(Role::kDepth)) {  // It was derived. From now on it is stored.
    const Plane derived = depth();
    open_for_changes(channels_.main_part());
    channels_.main_part().put(
        {.name = "Z", .type = SampleType::kFloat, .samples = Samples(derived)});
    channels_.bind(Role::kDepth, Binder(channels_.file, channels_.eye).by_role(Role::kDepth));
  }
  const auto write = [&](const ChannelRef& ref, const auto& value) {
    Plane plane = channels_.plane(ref).clone();
    for_each_row(plane.height(), [&](int y) {
      for (int x = 0; x < plane.width(); ++x) {
        if (where.at(x, y) > 0) plane.at(x, y) = value(x, y);
      }
    });
    channels_.replace(ref, plane);
  };
  const auto center = [](int x, int y) {
    return Vec2{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F};
  };
  const DepthEncoding encoding = depth_encoding();
  const std::optional<Camera> known = camera();
  const View seen(known.value_or(Camera{}), screen());
  const bool moves_positions =
      channels_.has(Role::kPosition) && known &&
      reprojection_error(seen, sample_positions(stored_positions(), {})) < 2;
  const bool moves_normals = channels_.has(Role::kNormal) && new_normals[0];
  const Mat3 to_stored = moves_normals ? transposed(normal_turn()) : Mat3{};

  write(channels_.binding(Role::kDepth).channels[0], [&](int x, int y) {
    return depth_sign_ * encoding.encode(new_depth.at(x, y), center(x, y));
  });
  for (int axis = 0; axis < 3 && moves_normals; ++axis) {
    write(channels_.binding(Role::kNormal).channels[axis], [&](int x, int y) {
      return (to_stored * vec3_at(new_normals, x, y))[axis] * (1 + normal_bias_) - normal_bias_;
    });
  }
  for (int axis = 0; axis < 3 && moves_positions; ++axis) {
    write(channels_.binding(Role::kPosition).channels[axis], [&](int x, int y) {
      return seen.to_world(seen.unproject(center(x, y), new_depth.at(x, y)))[axis];
    });
  }
  channels_.mark_covered(where);
  forget_passes();
}

}  // namespace ssfx

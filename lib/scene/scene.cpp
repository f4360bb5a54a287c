#include "lib/scene/scene.h"

#include "lib/exr/exr_reader.h"
#include "lib/scene/pass_sampling.h"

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

void Scene::overwrite(const Region& region, const Plane& new_depth, const Planes<3>& new_normals,
                      const Mat3& to_world) {
  fix_camera();
  if (!channels_.has(Role::kDepth)) {  // It was derived. From now on it is stored.
    const Plane derived = depth();
    open_for_changes(channels_.main_part());
    channels_.main_part().put(
        {.name = "Z", .type = SampleType::kFloat, .samples = Samples(derived)});
    channels_.bind(Role::kDepth, Binder(channels_.file, channels_.eye).by_role(Role::kDepth));
  }
  const auto edit = [&](Role role, const auto& change) {
    const std::vector<ChannelRef>& xyz = channels_.binding(role).channels;
    Planes<3> planes;
    for (size_t i = 0; i < 3; ++i) planes[i] = channels_.plane_to_edit(xyz[i]);
    change(planes);
    for (size_t i = 0; i < 3; ++i) channels_.replace(xyz[i], planes[i]);
  };
  const DepthEncoding encoding = depth_encoding();
  const std::optional<Camera> known = camera();
  const View seen(known.value_or(Camera{}), screen());
  const bool moves_positions =
      channels_.has(Role::kPosition) && known &&
      reprojection_error(seen, sample_positions(stored_positions(), {})) < 2;
  const bool moves_normals = channels_.has(Role::kNormal) && new_normals[0];
  const Mat3 to_stored = moves_normals ? transposed(normal_turn()) * to_world : Mat3{};

  const ChannelRef z = channels_.binding(Role::kDepth).channels[0];
  Plane stored = channels_.plane_to_edit(z);
  encode_depth(stored, region, new_depth, encoding, depth_sign_);
  channels_.replace(z, stored);
  if (moves_normals) {
    edit(Role::kNormal, [&](Planes<3>& planes) {
      encode_normals(planes, region, new_normals, diagonal(grey(1 + normal_bias_)) * to_stored,
                     normal_bias_);
    });
  }
  if (moves_positions) {
    edit(Role::kPosition,
         [&](Planes<3>& planes) { encode_positions(planes, region, new_depth, seen); });
  }
  channels_.edit_original_alphas([&](Plane& alpha) { encode_alpha(alpha, region); });
  forget_passes();
}

}  // namespace ssfx

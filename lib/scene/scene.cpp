#include "lib/scene/scene.h"

#include "lib/exr/exr_reader.h"
#include "lib/scene/pass_sampling.h"

namespace ssfx {

void Scene::forget_passes() {
  depth_ = {};
  normals_ = {};
  depth_encoding_.reset();
  estimated_camera_.reset();
}

void Scene::overwrite(const Region& region, const Plane& new_depth, const Planes<3>& new_normals,
                      const Mat3& to_world) {
  fix_camera();
  choose_depth_pass();
  if (!channels_.has(Role::kDepth)) {  // It was derived. From now on it is stored.
    const Plane derived = depth();
    open_for_changes(channels_.main_part());
    const Strings views = channels_.main_part().attributes.texts("multiView");
    const std::string name =
        views.empty() || views[0] == channels_.eye ? "Z" : channels_.eye + ".Z";
    channels_.main_part().put(
        {.name = name, .type = SampleType::kFloat, .samples = Samples(derived)});
    channels_.bind(Role::kDepth, Binder(channels_.file, channels_.eye).by_name(name, Role::kDepth));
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
  const bool moves_normals = has_normal_pass() && new_normals[0];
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

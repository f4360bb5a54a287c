// Interprets a scene's normals, or derives them from depth.
#include "lib/base/statistics.h"
#include "lib/scene/pass_sampling.h"
#include "lib/scene/scene.h"

namespace ssfx {
namespace {

/// Whether normals are stored as `0.5 N + 0.5`.
bool is_biased(const Planes<3>& normals) {
  int balance = 0;
  for_sampled_vectors(normals, [&](Vec2, Vec3 n) {
    const bool unit_as_stored = std::abs(length(n) - 1) < 0.02F;
    const bool unit_if_biased = std::abs(length(n * 2 - grey(1)) - 1) < 0.04F;
    balance += static_cast<int>(unit_if_biased) - static_cast<int>(unit_as_stored);
  });
  return balance > 0;
}

/// The share of normals that are plausible once `to_world` turns them: close to the slope of the
/// depth if there is `slopes`, and else facing the camera, as all visible ones do.
float plausible_share(const Planes<3>& normals, float bias, const Mat3& to_world, const View& view,
                      const Planes<3>& slopes) {
  float plausible = 0;
  float total = 1e-3F;
  for_sampled_vectors(normals, [&](Vec2 pixel, Vec3 stored) {
    const Vec3 normal = normalize(to_world * (stored + grey(bias)));
    const Vec3 ray = view.orthographic ? Vec3{0, 0, 1} : normalize(view.unproject(pixel, 1));
    const bool fits =
        slopes[0] ? dot(normal, vec3_at(slopes, floor_int(pixel.x), floor_int(pixel.y))) > 0.98F
                  : dot(view.axes * normal, ray) < 0.05F;
    plausible += fits ? 1 : 0;
    total += 1;
  });
  return plausible / total;
}

/// Whether most are of about one length, as stored or as `0.5 N + 0.5`. The pixel filter shortens
/// those on edges and fur, but lengthens none.
bool could_be_normals(const Planes<3>& vectors) {
  std::vector<float> lengths;
  for_sampled_vectors(vectors, [&](Vec2, Vec3 n) { lengths.push_back(length(n)); });
  if (lengths.empty() || is_biased(vectors)) return true;
  const float longest = quantile(lengths, 0.9F);
  return std::abs(longest - 1) < 0.05F || quantile(lengths, 0.3F) > 0.97F * longest;
}

}  // namespace

bool Scene::has_normal_pass() {
  const bool is_doubted =
      channels_.has(Role::kNormal) && !channels_.renderer(Role::kNormal).trusted_depth;
  if (is_doubted && !std::exchange(normals_were_checked_, true) &&
      !could_be_normals(first_three(channels_.planes(Role::kNormal)))) {
    const Binding& pass = channels_.binding(Role::kNormal);
    const bool is_asked_for = !channels_.overrides.passes[Role::kNormal].empty() ||
                              is_carried(channels_.file.parts[pass.channels[0].part]);
    note(fmt::format("the vectors of the normal pass {} are not of unit length{}", pass.layer,
                     is_asked_for ? "; is it the right one?" : ", so it is not used"));
    if (!is_asked_for) channels_.bind(Role::kNormal, {});
  }
  return channels_.has(Role::kNormal);
}

Space Scene::normal_space() {
  const Planes<3> stored = first_three(channels_.planes(Role::kNormal));
  normal_bias_ = is_biased(stored) ? -0.5F : 0;
  if (const auto given = channels_.overrides.normal_space) return *given;
  const Renderer& renderer = channels_.renderer(Role::kNormal);
  const Space presumed =
      channels_.binding(Role::kNormal).convention.space.value_or(renderer.normals);
  if (renderer.trusted_depth) return presumed;
  const std::optional<Camera>& known = camera();
  if (!known || !known->placed) return presumed;
  const View seen(*known, screen());
  const Planes<3> slopes = has_depth() ? normals_from_depth(depth(), seen) : Planes<3>{};
  const Mat3 from_camera =
      transposed(seen.axes) * diagonal({1, 1, -usual_z_sign(stored, normal_bias_)});
  const float as_world = plausible_share(stored, normal_bias_, {}, seen, slopes);
  const float as_camera = plausible_share(stored, normal_bias_, from_camera, seen, slopes);
  const auto [worse, better] = std::minmax(as_world, as_camera);
  if (slopes[0] ? better < 2 * worse + 0.1F : worse > 0.9F || better < 0.98F) return presumed;
  return as_world > as_camera ? Space::kWorld : Space::kCamera;
}

Mat3 Scene::normal_turn() {
  if (normal_space() == Space::kWorld) return {};
  const float sign = usual_z_sign(first_three(channels_.planes(Role::kNormal)), normal_bias_);
  const std::optional<Camera>& known = camera();
  const Mat3 known_axes = (known ? *known : pose_.value_or(Camera{})).axes;
  return transposed(known_axes) * diagonal({1, 1, -sign});
}

const Planes<3>& Scene::normals() {
  if (normals_[0]) return normals_;
  if (has_normal_pass() || channels_.offers(Role::kNormal) || !has_depth()) {
    const Mat3 turn = normal_turn();
    return normals_ =
               unit_normals(first_three(channels_.planes(Role::kNormal)), turn, normal_bias_);
  }
  return normals_ = normals_from_depth(depth(), view());
}

}  // namespace ssfx

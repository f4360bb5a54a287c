// Interprets a scene's depth, or derives it from positions.
#include "lib/base/statistics.h"
#include "lib/scene/coverage.h"
#include "lib/scene/pass_sampling.h"
#include "lib/scene/scene.h"

namespace ssfx {
namespace {

bool is_z_buffer(DepthKind kind) {
  return kind == DepthKind::kZBuffer || kind == DepthKind::kReversedZBuffer;
}

/// The greatest finite depth, among a sample.
float greatest_depth(const Plane& stored) {
  float greatest = 0;
  for_sampled_vectors({stored, stored, stored},
                      [&](Vec2, Vec3 z) { greatest = std::max(greatest, z.x); });
  return greatest;
}

/// Whether the depths vary, and none is positive. A lone negative value marks the background.
bool is_negative(const Plane& stored) {
  float least = kInfinity;
  float most = -kInfinity;
  for_sampled_vectors({stored, stored, stored}, [&](Vec2, Vec3 z) {
    least = std::min(least, z.x);
    most = std::max(most, z.x);
  });
  return least < most && most < 0;
}

}  // namespace

Plane Scene::stored_depth() {
  std::vector<Plane> stored{
      channels_.plane(channels_.require(Role::kDepth).channels[0], std::nanf(""))};
  if (is_negative(stored[0])) {
    stored[0] = rescaled(stored[0], -1, 0);
    depth_sign_ = -1;
    note("depth is negative throughout, as a camera's own z is, and is taken without its sign");
  }
  if (const Plane alpha = channels_.original_alpha(Role::kDepth)) {
    if (undo_coverage(stored, alpha))
      note("depth is multiplied by alpha at the edges, which is undone");
  }
  return stored[0];
}

Planes<3> Scene::stored_positions() {
  std::vector<Plane> stored = channels_.planes(Role::kPosition);
  stored.resize(3);
  if (const Plane alpha = channels_.original_alpha(Role::kPosition)) undo_coverage(stored, alpha);
  return first_three(stored);
}

DepthKind Scene::kind_from_positions(DepthKind presumed) {
  const std::optional<Camera>& known = camera();
  if (!known || known->orthographic) return presumed;
  const std::vector<Sighting> points = sample_positions(stored_positions(), stored_depth());
  const bool in_world = reprojection_error(View(*known, screen()), points) < 2;
  const auto error_as = [&](DepthKind kind) {
    std::vector<float> errors;
    for (const Sighting& point : points) {
      const Vec3 local = in_world ? known->to_camera(point.position) : point.position;
      const float z = std::abs(local.z);
      const float expected = kind == DepthKind::kPlanar   ? z
                             : kind == DepthKind::kRadial ? length(local)
                                                          : 1 / z;
      if (expected > 0) errors.push_back(std::abs(point.depth / expected - 1));
    }
    return quantile(errors, 0.75F);
  };
  for (const DepthKind kind : {DepthKind::kPlanar, DepthKind::kRadial, DepthKind::kInverse}) {
    if (error_as(kind) < 0.005F && 2 * error_as(kind) + 1e-4F < error_as(presumed)) presumed = kind;
  }
  return presumed;
}

DepthKind Scene::stated_depth_kind() const {
  return channels_.overrides.depth_kind.value_or(
      channels_.require(Role::kDepth)
          .convention.depth.value_or(channels_.renderer(Role::kDepth).depth));
}

const DepthEncoding& Scene::depth_encoding() {
  if (depth_encoding_) return *depth_encoding_;
  const ReadOptions& overrides = channels_.overrides;
  const Renderer& renderer = channels_.renderer(Role::kDepth);
  DepthEncoding encoding{.kind = stated_depth_kind()};
  if (!overrides.depth_kind && !renderer.trusted_depth) {
    const bool within_one = greatest_depth(stored_depth()) <= 1;
    if (is_z_buffer(encoding.kind) && !within_one) encoding.kind = DepthKind::kPlanar;
    if (channels_.has(Role::kPosition)) {
      if (!is_z_buffer(encoding.kind)) encoding.kind = kind_from_positions(encoding.kind);
    } else if (within_one && !is_z_buffer(encoding.kind) && greatest_depth(stored_depth()) > 0) {
      note(
          "all depths are at most 1, and are taken as distances; if they are 1/z or a z-buffer, "
          "say so with --depth-kind");
    }
  }
  if (encoding.kind == DepthKind::kRadial) {
    const std::optional<Camera>& known = camera();
    if (!known) {
      fail<FrameError>(
          "{}: its depth is radial, which takes a camera to make planar; supply --fov "
          "DEGREES or --camera FILE.json",
          channels_.file.name);
    }
    encoding.view = View(*known, screen());
  }
  if (is_z_buffer(encoding.kind)) {
    const Attributes& header = channels_.file.attributes_with("clipNear");
    const auto near = static_cast<float>(header.number("clipNear").value_or(0));
    const auto far = static_cast<float>(header.number("clipFar").value_or(0));
    auto clip = overrides.clip;
    if (!clip && near > 0 && far > near) clip = {near, far};
    if (!clip && renderer.clip) {
      clip = renderer.clip;
      note(
          fmt::format("depth is a z-buffer; its clip planes are taken as {},{} unless --clip says "
                      "otherwise",
                      (*clip)[0], (*clip)[1]));
    }
    if (!clip) fail<FrameError>("{}: a z-buffer needs --clip NEAR,FAR", channels_.file.name);
    encoding.near = (*clip)[0];
    encoding.far = (*clip)[1];
  }
  return depth_encoding_.emplace(encoding);
}

bool Scene::has_depth() {
  if (channels_.offers(Role::kDepth)) return true;
  return channels_.has(Role::kPosition) &&
         (camera() || channels_.renderer(Role::kPosition).positions == Space::kCamera);
}

const Plane& Scene::depth() {
  if (depth_) return depth_;
  const bool derived = !channels_.offers(Role::kDepth) && channels_.has(Role::kPosition);
  if (!derived) return depth_ = planar_depth(stored_depth(), depth_encoding());

  const Planes<3> positions = stored_positions();
  const Space presumed =
      channels_.binding(Role::kPosition)
          .convention.space.value_or(channels_.renderer(Role::kPosition).positions);
  const std::optional<Camera>& known = camera();
  bool in_world = presumed == Space::kWorld;
  if (const auto points = sample_positions(positions, {}); known && !points.empty()) {
    Camera own = *known;
    own.position = {};
    own.axes = diagonal({1, 1, usual_z_sign(positions, 0)});
    const float as_world = reprojection_error(View(*known, screen()), points);
    const float as_own = reprojection_error(View(own, screen()), points);
    if (std::min(as_world, as_own) < 4) in_world = as_world <= as_own;
  }
  if (!in_world)
    return depth_ = depth_from_positions(positions, {0, 0, usual_z_sign(positions, 0)}, 0);
  const View seen =
      known && !known->placed && known->source != "--fov" ? View(*known, screen()) : placed_view();
  return depth_ =
             depth_from_positions(positions, seen.forward(), -dot(seen.forward(), seen.position));
}

}  // namespace ssfx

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
  const bool may_be_filtered = !channels_.renderer(Role::kDepth).trusted_depth ||
                               channels_.binding(Role::kDepth).convention.filtered;
  const DepthKind kind = stated_depth_kind();
  if (may_be_filtered && (kind == DepthKind::kPlanar || kind == DepthKind::kRadial) &&
      undo_blending(stored, Rim::kFilled)) {
    note("depth is blended with the background at the edges, which is undone");
  }
  return stored[0];
}

Planes<3> Scene::stored_positions(Rim rim) {
  std::vector<Plane> stored = channels_.planes(Role::kPosition);
  stored.resize(3);
  if (const Plane alpha = channels_.original_alpha(Role::kPosition)) undo_coverage(stored, alpha);
  if (!channels_.renderer(Role::kPosition).trusted_depth) undo_blending(stored, rim);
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

void Scene::read_depth_range(DepthEncoding& encoding) {
  constexpr std::array<float, 2> kBlenderMist{5, 30};
  const Renderer& renderer = channels_.renderer(Role::kDepth);
  auto clip = channels_.overrides.clip;
  if (encoding.kind == DepthKind::kMist) {
    encoding.falloff = channels_.overrides.mist_falloff.value_or(renderer.mist);
    encoding.along_rays = renderer.mist != Falloff::kLinear;
    if (!clip) {
      clip = kBlenderMist;
      note(fmt::format(
          "depth is a mist pass, and its range is taken as {},{}; --clip START,END gives it",
          (*clip)[0], (*clip)[1]));
    }
    if (!channels_.overrides.mist_falloff) {
      note(fmt::format("the mist's falloff is taken as {}; --mist-falloff gives it",
                       name_in(kFalloffNames, encoding.falloff)));
    }
  } else if (channels_.overrides.mist_falloff) {
    note("--mist-falloff is ignored: depth is no mist pass");
  }
  if (is_z_buffer(encoding.kind)) {
    const Attributes& header = channels_.file.attributes_with("clipNear");
    const auto near = static_cast<float>(header.number("clipNear").value_or(0));
    const auto far = static_cast<float>(header.number("clipFar").value_or(0));
    if (!clip && near > 0 && far > near) clip = {near, far};
    if (!clip && renderer.clip) {
      clip = renderer.clip;
      note(fmt::format(
          "depth is a z-buffer; its clip planes are taken as {},{} unless --clip says otherwise",
          (*clip)[0], (*clip)[1]));
    }
    if (!clip || (*clip)[0] == 0)
      fail<FrameError>("{}: a z-buffer needs --clip NEAR,FAR, with NEAR above 0",
                       channels_.file.name);
  }
  if (clip) std::tie(encoding.near, encoding.far) = std::pair((*clip)[0], (*clip)[1]);
}

DepthEncoding Scene::stored_depth_encoding() {
  DepthEncoding encoding{.kind = stated_depth_kind()};
  const bool needs_range = is_z_buffer(encoding.kind) || encoding.kind == DepthKind::kMist;
  if (!channels_.overrides.depth_kind &&
      (needs_range || !channels_.renderer(Role::kDepth).trusted_depth)) {
    const float greatest = greatest_depth(stored_depth());
    if (needs_range && greatest > 1) encoding.kind = DepthKind::kPlanar;
    if (!needs_range || greatest > 1) {
      if (channels_.has(Role::kPosition)) encoding.kind = kind_from_positions(encoding.kind);
      if (greatest > 0 && greatest <= 1 && !channels_.has(Role::kPosition)) {
        note(
            "all depths are at most 1, and are taken as distances; if they are 1/z, a z-buffer or "
            "mist, say so with --depth-kind");
      }
    }
  }
  encoding.along_rays = encoding.kind == DepthKind::kRadial;
  read_depth_range(encoding);
  return encoding;
}

const DepthEncoding& Scene::depth_encoding() {
  if (depth_encoding_) return *depth_encoding_;
  DepthEncoding encoding = stored_depth_encoding();
  if (encoding.along_rays) encoding.view = View(lens(), screen());
  return depth_encoding_.emplace(encoding);
}

void Scene::choose_depth_pass() {
  channels_.look_for_depth_in_alpha();
  const bool is_filtered = channels_.binding(Role::kDepth).convention.filtered &&
                           channels_.overrides.passes[Role::kDepth].empty();
  if (is_filtered && channels_.has(Role::kPosition) && camera()) channels_.bind(Role::kDepth, {});
}

bool Scene::has_depth() {
  choose_depth_pass();
  if (channels_.offers(Role::kDepth)) return true;
  return channels_.has(Role::kPosition) &&
         (camera() || channels_.renderer(Role::kPosition).positions == Space::kCamera);
}

const Plane& Scene::depth() {
  if (depth_) return depth_;
  choose_depth_pass();
  const bool derived = !channels_.offers(Role::kDepth) && channels_.has(Role::kPosition);
  if (!derived) return depth_ = planar_depth(stored_depth(), depth_encoding());

  const Planes<3> positions = stored_positions(Rim::kFilled);
  const Space presumed =
      channels_.binding(Role::kPosition)
          .convention.space.value_or(channels_.renderer(Role::kPosition).positions);
  const std::optional<Camera>& known = camera();
  bool in_world = presumed == Space::kWorld;
  if (const auto points = sample_positions(stored_positions(), {}); known && !points.empty()) {
    Camera own = *known;
    own.position = {};
    own.axes = diagonal({1, 1, usual_z_sign(positions, 0)});
    const float as_world = reprojection_error(View(*known, screen()), points);
    const float as_own = reprojection_error(View(own, screen()), points);
    if (std::min(as_world, as_own) < 4) in_world = as_world <= as_own;
  }
  if (!in_world)
    return depth_ = depth_from_positions(positions, {0, 0, usual_z_sign(positions, 0)}, 0);
  const View seen = known && !known->placed && known->source == "position pass"
                        ? View(*known, screen())
                        : placed_view();
  return depth_ =
             depth_from_positions(positions, seen.forward(), -dot(seen.forward(), seen.position));
}

}  // namespace ssfx

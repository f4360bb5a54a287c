// Interprets a scene's passes.
#include "lib/frame/scene.h"

#include "lib/base/parallel.h"
#include "lib/base/statistics.h"
#include "lib/frame/coverage.h"
#include "lib/io/exr_reader.h"

namespace ssfx {
namespace {

Planes<3> three(const std::vector<Plane>& planes) { return {planes[0], planes[1], planes[2]}; }

/// Calls `visit(pixel, value)` for a few thousand pixels that hold a vector.
template <class Visit>
void survey(const Planes<3>& vectors, const Visit& visit) {
  const int step = 1 + std::min(vectors[0].width(), vectors[0].height()) / 64;
  for (int y = step / 2; y < vectors[0].height(); y += step) {
    for (int x = step / 2; x < vectors[0].width(); x += step) {
      const Vec3 value = vec3_at(vectors, x, y);
      if (length(value) > 0 && length(value) < 1e9F) {
        visit(Vec2{static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F}, value);
      }
    }
  }
}

/// 1 if most of the vectors have a positive z, else -1.
float usual_z_sign(const Planes<3>& vectors, float bias) {
  int balance = 0;
  survey(vectors, [&](Vec2, Vec3 value) { balance += value.z + bias > 0 ? 1 : -1; });
  return balance > 0 ? 1 : -1;
}

/// Whether normals are stored as `0.5 N + 0.5`.
bool is_biased(const Planes<3>& normals) {
  int balance = 0;
  survey(normals, [&](Vec2, Vec3 n) {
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
  survey(normals, [&](Vec2 pixel, Vec3 stored) {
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

bool is_z_buffer(DepthKind kind) {
  return kind == DepthKind::kZBuffer || kind == DepthKind::kReversedZBuffer;
}

/// The greatest finite depth, among a sample.
float greatest_depth(const Plane& stored) {
  float greatest = 0;
  survey({stored, stored, stored}, [&](Vec2, Vec3 z) { greatest = std::max(greatest, z.x); });
  return greatest;
}

/// Whether the depths vary, and none is positive. A lone negative value marks the background.
bool is_negative(const Plane& stored) {
  float least = kInfinity;
  float most = -kInfinity;
  survey({stored, stored, stored}, [&](Vec2, Vec3 z) {
    least = std::min(least, z.x);
    most = std::max(most, z.x);
  });
  return least < most && most < 0;
}

}  // namespace

void Scene::note(const std::string& text) {
  if (!contains(notes_, text)) notes_.push_back(text);
}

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
  return three(stored);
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
  return channels_.told.depth_kind.value_or(
      channels_.require(Role::kDepth)
          .convention.depth.value_or(channels_.writer(Role::kDepth).depth));
}

const DepthEncoding& Scene::depth_encoding() {
  if (depth_encoding_) return *depth_encoding_;
  const ReadOptions& told = channels_.told;
  const Writer& writer = channels_.writer(Role::kDepth);
  DepthEncoding encoding{.kind = stated_depth_kind()};
  if (!told.depth_kind && !writer.trusted_depth) {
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
    auto clip = told.clip;
    if (!clip && near > 0 && far > near) clip = {near, far};
    if (!clip && writer.clip) {
      clip = writer.clip;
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
         (camera() || channels_.writer(Role::kPosition).positions == Space::kCamera);
}

const Plane& Scene::depth() {
  if (depth_) return depth_;
  const bool derived = !channels_.offers(Role::kDepth) && channels_.has(Role::kPosition);
  if (!derived) return depth_ = planar_depth(stored_depth(), depth_encoding());

  const Planes<3> positions = stored_positions();
  const Space presumed =
      channels_.binding(Role::kPosition)
          .convention.space.value_or(channels_.writer(Role::kPosition).positions);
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

Space Scene::normal_space() {
  const Planes<3> stored = three(channels_.planes(Role::kNormal));
  normal_bias_ = is_biased(stored) ? -0.5F : 0;
  if (const auto told = channels_.told.normal_space) return *told;
  const Writer& writer = channels_.writer(Role::kNormal);
  const Space presumed = channels_.binding(Role::kNormal).convention.space.value_or(writer.normals);
  if (writer.trusted_depth) return presumed;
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
  const float sign = usual_z_sign(three(channels_.planes(Role::kNormal)), normal_bias_);
  return transposed(camera().value_or(Camera{}).axes) * diagonal({1, 1, -sign});
}

const Planes<3>& Scene::normals() {
  if (normals_[0]) return normals_;
  if (channels_.offers(Role::kNormal) || !has_depth()) {
    const Mat3 turn = normal_turn();
    return normals_ = unit_normals(three(channels_.planes(Role::kNormal)), turn, normal_bias_);
  }
  if (!camera()) {
    fail<FrameError>(
        "{}: has no normal pass; supply one with --pass normal=SOURCE, or a camera to "
        "derive it from depth with --fov DEGREES or --camera FILE.json",
        channels_.file.name);
  }
  return normals_ = normals_from_depth(depth(), view());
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

// Interprets a scene's motion vectors.
#include "lib/base/parallel.h"
#include "lib/scene/pass_sampling.h"
#include "lib/scene/scene.h"

namespace ssfx {

namespace {

/// What the ends of a normalised pass stand for: Redshift's default "max motion", in pixels.
constexpr float kNormalizedReach = 8;

/// Whether the values lie in 0..1 around a half. With `mostly_still`, many must be just that.
bool is_centred_on_half(const std::vector<Plane>& stored, bool mostly_still) {
  int count = 0;
  int still = 0;
  bool within_one = true;
  Vec3 sum;
  for_sampled_vectors({stored[0], stored[1], stored[1]}, [&](Vec2, Vec3 v) {
    ++count;
    sum = sum + v;
    still += length(v - grey(0.5F)) < 0.01F ? 1 : 0;
    within_one = within_one && std::min(v.x, v.y) >= 0 && std::max(v.x, v.y) <= 1;
  });
  if (!within_one || count == 0) return false;
  return mostly_still ? 4 * still > count
                      : std::min(sum.x, sum.y) > 0.1F * static_cast<float>(count);
}

}  // namespace

MotionKind Scene::motion_kind() {
  const MotionKind stated = channels_.stated_motion_kind();
  if (channels_.overrides.motion_kind || stated == MotionKind::kUnsigned ||
      stated == MotionKind::kBothWays)
    return stated;
  const bool often_normalized = channels_.renderer(Role::kMotion).normalizes_motion;
  if (!is_centred_on_half(channels_.planes(Role::kMotion), !often_normalized)) return stated;
  if (stated == MotionKind::kSigned) return MotionKind::kUnsigned;
  if (!channels_.overrides.motion_scale) {
    note(
        fmt::format("motion is stored as 0..1 around 0.5, and its ends are taken as {} pixels; "
                    "--motion-scale multiplies that",
                    kNormalizedReach));
  }
  return MotionKind::kNormalized;
}

Motion Scene::motion() {
  std::vector<Plane> stored = channels_.planes(Role::kMotion, std::nanf(""));
  const MotionKind kind = motion_kind();
  const bool biased = kind == MotionKind::kUnsigned || kind == MotionKind::kNormalized;
  // A vector that was saved as RGBA has lost its fourth number to an opaque alpha.
  if (stored.size() == 4 && is_opaque(stored[3])) stored.pop_back();
  if (biased) {  // The background was cleared to zero, and does not race to a corner.
    const Planes<2> raw{stored[0], stored[1]};
    for (size_t i = 0; i < 2; ++i) {
      stored[i] = plane_of(raw[0].bounds(), [&](int x, int y) {
        return raw[0].at(x, y) == 0 && raw[1].at(x, y) == 0 ? 0.5F : raw[i].at(x, y);
      });
    }
  }
  const Vec2 unit = kind == MotionKind::kNormalized ? Vec2{2, 2} * kNormalizedReach
                    : kind == MotionKind::kSigned || kind == MotionKind::kUnsigned
                        ? screen().display_size()
                        : Vec2{1, 1};
  const Vec2 scale = unit * channels_.overrides.motion_scale.value_or(1);
  const float still = biased ? 0.5F : 0;
  const auto pair = [&](size_t first, float sign) {
    return Planes<2>{rescaled(stored[first], sign * scale.x, -still * sign * scale.x),
                     rescaled(stored[first + 1], -sign * scale.y, still * sign * scale.y)};
  };
  if (kind == MotionKind::kBothWays) return {pair(0, 1), pair(stored.size() == 4 ? 2 : 0, -1)};
  const float forward = kind == MotionKind::kBackward ? -1 : 1;
  return {pair(0, -forward), pair(0, forward)};
}

}  // namespace ssfx

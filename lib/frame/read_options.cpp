#include "lib/frame/read_options.h"

#include <filesystem>

namespace ssfx {
namespace {

constexpr GeneralOption kReadOptions[] = {
    {"pass", "ROLE=SOURCE", "Where color, depth, normal, position, motion, albedo, id or uv is"},
    {"depth-kind", kDepthKindNames, "How depth is stored"},
    {"clip", "NEAR,FAR", "The clip planes of a z-buffer"},
    {"normal-space", kSpaceNames, "The space that normals are in"},
    {"up", kAxisNames, "The world's up axis"},
    {"unit", kUnitNames, "How long a scene unit is"},
    {"eye", "NAME", "The view of a stereo file"},
    {"fov", "DEGREES", "The camera's horizontal field of view"},
    {"camera", "FILE.json", "The camera: position, forward, up, and fov or ortho_width"},
    {"raw-edges", "", "Take depth at face value on silhouettes"},
    {"fps", "N", "Frames a second (default: the header's, else 24)"},
};

std::array<float, 2> parse_clip(const std::string& value) {
  const Strings ends = split(value, ',');
  if (ends.size() != 2) fail<UsageError>("--clip: '{}' is not NEAR,FAR", value);
  const auto near = static_cast<float>(parse_bounded("clip", ends[0], 1e-9, 1e12));
  const auto far = static_cast<float>(parse_bounded("clip", ends[1], 1e-9, 1e12));
  if (far <= near) fail<UsageError>("--clip: FAR must be greater than NEAR in '{}'", value);
  return {near, far};
}

}  // namespace

std::span<const GeneralOption> ReadOptions::declared() { return kReadOptions; }

void ReadOptions::set(const std::string& name, const std::string& value) {
  if (name == "pass") {
    const size_t equals = value.find('=');
    if (equals == std::string::npos || equals + 1 == value.size()) {
      fail<UsageError>("--pass: '{}' is not ROLE=SOURCE, such as depth=Z", value);
    }
    const auto role = parse_choice<Role>(name, kRoleNames, value.substr(0, equals));
    given_["pass=" + name_of(role)] = passes[role] = value.substr(equals + 1);
    return;
  }
  given_[name] = value;
  if (name == "depth-kind") depth_kind = parse_choice<DepthKind>(name, kDepthKindNames, value);
  if (name == "clip") clip = parse_clip(value);
  if (name == "normal-space") normal_space = parse_choice<Space>(name, kSpaceNames, value);
  if (name == "up") up = parse_choice<Axis>(name, kAxisNames, lower(value));
  if (name == "unit") unit = parse_choice<Unit>(name, kUnitNames, value);
  if (name == "eye") eye = value;
  if (name == "fov") fov = static_cast<float>(parse_bounded(name, value, 0.01, 179));
  if (name == "fps") fps = static_cast<float>(parse_bounded(name, value, 0.001, 1e6));
  if (name == "raw-edges") raw_edges = true;
  if (name == "camera") {
    if (value.empty()) fail<UsageError>("--camera: the file's name is empty");
    camera_file = value;
    given_[name] = std::filesystem::absolute(value);
  }
}

void ReadOptions::forget_pass(Role role) {
  passes[role].clear();
  given_.erase("pass=" + name_of(role));
}

Strings ReadOptions::words() const {
  Strings words;
  for (const auto& [name, value] : given_) words.push_back(fmt::format("{}={}", name, value));
  return words;
}

void ReadOptions::inherit(const Strings& words) {
  for (const std::string& word : words) {
    const size_t equals = word.find('=');
    if (equals == std::string::npos) continue;
    const std::string key =
        word.substr(0, word.starts_with("pass=") ? word.find('=', equals + 1) : equals);
    if (!given_.contains(key)) set(word.substr(0, equals), word.substr(equals + 1));
  }
}

}  // namespace ssfx

#include "lib/passes/read_options.h"

#include <filesystem>

namespace ssfx {
namespace {

std::array<float, 2> parse_clip(const std::string& value) {
  const Strings ends = split(value, ',');
  if (ends.size() != 2) fail<UsageError>("--clip: '{}' is not NEAR,FAR", value);
  const auto near = static_cast<float>(parse_bounded("clip", ends[0], 0, 1e12));
  const auto far = static_cast<float>(parse_bounded("clip", ends[1], 1e-9, 1e12));
  if (far <= near) fail<UsageError>("--clip: FAR must be greater than NEAR in '{}'", value);
  return {near, far};
}

}  // namespace

OptionList ReadOptions::options() {
  OptionList list;
  list.add({"pass", "ROLE=SOURCE",
            "Names the layer or file of a render pass: color, depth, normal, position, motion, "
            "albedo, id or uv",
            [this](const std::string& value) { set_pass(value); }});
  list.text("passes", "FOLDER", passes_folder,
            "Finds this frame's passes among files that hold one each");
  list.integer("proxy", proxy, 1, 64, "Previews the same look N times smaller, and faster");
  list.choice("depth-kind", kDepthKindNames, depth_kind, "How depth is stored");
  list.add({"clip", "NEAR,FAR",
            "The range of a z-buffer or of mist; depth at FAR is the background",
            [this](const std::string& value) { clip = parse_clip(value); }});
  list.choice("mist-falloff", kFalloffNames, mist_falloff, "How a mist pass grows with distance");
  list.choice("motion-kind", kMotionKindNames, motion_kind, "How motion vectors are stored");
  list.number("motion-scale", "N", motion_scale, -1e6, 1e6, "Multiplies the motion vectors");
  list.choice("normal-space", kSpaceNames, normal_space,
              "Whether normals are in world or camera space");
  list.add({"up", kAxisNames, "The world's up axis", [this](const std::string& value) {
              up = parse_choice<Axis>("up", kAxisNames, lower(value));
            }});
  list.choice("unit", kUnitNames, unit, "How long a scene unit is");
  list.add({"input-space", "NAME", "The colour's space, such as acescg, srgb or lin_rec2020_scene",
            [this](const std::string& value) {
              input_space = ColorEncoding::named(value);
              if (input_space) return;
              fail<UsageError>(
                  "--input-space: '{}' is not a colour space that ssfx knows; give a colour "
                  "interop ID such as lin_ap1_scene, or linear, srgb, acescg, aces2065-1 or cineon",
                  value);
            }});
  list.number("pixel-aspect", "N", pixel_aspect, 0.01, 100, "A pixel's width over its height");
  list.text("eye", "NAME", eye, "Which view of a stereo file to process");
  list.number("fov", "DEGREES", fov, 0.01, 179, "The camera's horizontal field of view");
  list.add({"camera", "FILE.json", "The camera: position, forward, up, and fov or ortho_width",
            [this](const std::string& value) {
              if (value.empty()) fail<UsageError>("--camera: the file's name is empty");
              camera_file = value;
              given_["camera"] = std::filesystem::absolute(value);
            }});
  list.flag("raw-edges", raw_edges, "Does not anti-alias depth effects at silhouettes");
  list.number("fps", "N", fps, 0.001, 1e6, "Frames a second (default: the header's, else 24)");
  list.watch([this](const CommandOption& option, const std::string& value) {
    if (option.name != "pass") given_[std::string(option.name)] = value;
  });
  return list;
}

void ReadOptions::set_pass(const std::string& value) {
  const size_t equals = value.find('=');
  if (equals == std::string::npos || equals + 1 == value.size()) {
    fail<UsageError>("--pass: '{}' is not ROLE=SOURCE, such as depth=Z", value);
  }
  const auto role = parse_choice<Role>("pass", kRoleNames, value.substr(0, equals));
  if (!passes[role].empty() && passes[role] != value.substr(equals + 1)) {
    notes.push_back(
        fmt::format("--pass {}={} is ignored: a role has one source for the whole chain, and the "
                    "last is --pass {}",
                    name_of(role), passes[role], value));
  }
  given_["pass=" + name_of(role)] = passes[role] = value.substr(equals + 1);
}

void ReadOptions::forget_pass(Role role) {
  passes[role].clear();
  given_.erase("pass=" + name_of(role));
}

void ReadOptions::forget_passes_folder() {
  passes_folder.clear();
  given_.erase("passes");
}

void ReadOptions::forget_input_space() {
  input_space.reset();
  given_.erase("input-space");
}

Strings ReadOptions::words() const {
  Strings words;
  for (const auto& [name, value] : given_) words.push_back(fmt::format("{}={}", name, value));
  return words;
}

void ReadOptions::inherit(const Strings& words) {
  const OptionList list = options();
  for (const std::string& word : words) {
    const size_t equals = word.find('=');
    if (equals == std::string::npos) continue;
    const std::string key =
        word.substr(0, word.starts_with("pass=") ? word.find('=', equals + 1) : equals);
    if (given_.contains(key) || list.find("--" + word) == nullptr) continue;
    list.set(word.substr(0, equals), word.substr(equals + 1));
  }
}

}  // namespace ssfx

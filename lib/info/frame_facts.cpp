#include "lib/info/frame_facts.h"

#include <map>
#include <nlohmann/json.hpp>

#include "lib/exr/exr_reader.h"
#include "lib/scene/mend.h"

namespace ssfx {
namespace {

Json json_of(Vec3 v) { return {json_number(v.x), json_number(v.y), json_number(v.z)}; }
Json json_of(Box box) { return {box.x, box.y, box.width, box.height}; }

/// Why `work` cannot be done, without the file's name. Empty if it can.
std::string obstacle(const Frame& frame, FunctionRef<void()> work) try {
  work();
  return "";
} catch (const FrameError& error) {
  const std::string message = error.what();
  return message.substr(message.starts_with(frame.name() + ": ") ? frame.name().size() + 2 : 0);
}

Json part_facts(const Part& part) {
  Json channels = Json::object();
  for (const Channel& channel : part.channels)
    channels[channel.name] = name_in("uint|half|float", channel.type);
  return {{"name", part.name().empty() ? Json() : Json(part.name())},
          {"data_window", json_of(part.data_window)},
          {"compression", name_in(kCompressionNames, part.compression)},
          {"tiled", part.tiling.has_value()},
          {"deep", part.is_deep},
          {"channels", channels}};
}

void add_depth_facts(Frame& frame, Json& pass) {
  pass["kind"] =
      name_in(kDepthKindNames, frame.channels().has(Role::kDepth) ? frame.depth_encoding().kind
                                                                  : DepthKind::kPlanar);
  const Plane& depth = frame.depth();
  float least = kInfinity;
  float most = -kInfinity;
  size_t background = 0;
  for (int y = 0; y < depth.height(); ++y) {
    for (const float z : std::span(depth.row(y), depth.width())) {
      least = std::min(least, z);
      most = z < kInfinity ? std::max(most, z) : most;
      background += z < kInfinity ? 0 : 1;
    }
  }
  pass.update(
      {{"min", json_number(least)}, {"max", json_number(most)}, {"background_pixels", background}});
}

/// Null if the frame has no such pass, and none can be derived.
Json pass_facts(Frame& frame, Role role) {
  const Binding& binding = frame.channels().binding(role);
  Json pass{{"channels", Json::array()}, {"why", binding.why}};
  for (const ChannelRef& channel : binding.all_channels()) pass["channels"].push_back(channel.name);
  if (binding) {
    const Part& part = frame.channels().file.parts[binding.channels[0].part];
    if (!part.name().empty() && !is_carried(part)) pass["part"] = part.name();
  } else if (!binding.rivals.empty()) {
    pass.update({{"why", "ambiguous; choose with --pass " + name_of(role) + "=SOURCE"},
                 {"candidates", binding.rivals}});
    return pass;
  } else if (role == Role::kDepth && frame.has_depth()) {
    pass["why"] = "derived from position";
  } else if (role == Role::kNormal && frame.has_depth()) {
    pass["why"] = "derived from depth";
  } else {
    return nullptr;
  }
  const std::string problem = obstacle(frame, [&] {
    if (role == Role::kDepth) add_depth_facts(frame, pass);
    if (role == Role::kNormal && binding)
      pass["space"] = name_in(kSpaceNames, frame.normal_space());
    if (role == Role::kMotion) {
      pass["kind"] = name_in("forward|backward|both ways|signed screen|unsigned screen|normalized",
                             frame.motion_kind());
    }
  });
  if (!problem.empty()) pass["problem"] = problem;
  if (!problem.empty() && role == Role::kDepth && !pass.contains("kind")) {
    pass["kind"] = name_in(kDepthKindNames, frame.stated_depth_kind());
  }
  return pass;
}

Json camera_facts(const Camera& camera) {
  Json facts{{"source", camera.source},
             {"projection", camera.orthographic ? "orthographic" : "perspective"}};
  facts[camera.orthographic ? "ortho_width" : "fov"] =
      json_number(camera.orthographic ? 1 / camera.scale.x : camera.fov());
  const auto placed = [&](Vec3 v) { return camera.placed ? json_of(v) : Json(); };
  facts.update({{"position", placed(camera.position)},
                {"forward", placed(camera.forward())},
                {"up", placed(camera.up())}});
  return facts;
}

Json effects_that_cannot_run(Frame& frame, Catalog catalog) {
  const std::map<std::string, std::string> obstacles{
      {"depth", obstacle(frame, [&] { frame.depth(); })},
      {"normal", obstacle(frame, [&] { frame.normals(); })},
      {"camera", obstacle(frame, [&] { frame.view(); })},
      {"world", obstacle(frame, [&] { frame.placed_view(); })},
      {"motion", frame.camera() && !frame.place.lone ? "" : obstacle(frame, [&] {
         frame.channels().require(Role::kMotion);
       })}};
  Json effects = Json::object();
  for (const EffectType& type : catalog) {
    for (const std::string& need : split(type.about.needs, ',')) {
      if (need.empty() || obstacles.at(need).empty()) continue;
      effects[std::string(type.about.name)] = obstacles.at(need);
      break;
    }
  }
  return effects;
}

}  // namespace

Json frame_facts(Frame frame, Catalog catalog) {
  // These settle what the passes hold, and so come before they are listed.
  obstacle(frame, [&] { frame.has_depth(); });
  obstacle(frame, [&] { frame.has_normal_pass(); });
  const Screen screen = frame.measured_screen();
  const Channels& channels = frame.channels();
  Json facts{{"file", frame.name()},
             {"width", screen.display.width},
             {"height", screen.display.height},
             {"writer", channels.renderer().name},
             {"data_window", json_of(screen.data)},
             {"display_window", json_of(screen.display)},
             {"pixel_aspect", json_number(screen.pixel_aspect)},
             {"color_space", frame.color_space().name},
             {"color_id", frame.color_encoding().id()},
             {"parts", Json::array()},
             {"passes", Json::object()}};
  for (const Part& part : channels.file.parts) {
    if (!is_carried(part)) facts["parts"].push_back(part_facts(part));
  }
  if (const Strings views = find_views(channels.file); !views.empty())
    facts.update({{"views", views}, {"eye", channels.eye}});
  for (const Role role : kRoles) {
    if (const Json pass = pass_facts(frame, role); !pass.is_null())
      facts["passes"][name_of(role)] = pass;
  }
  facts["cryptomatte"] = Json::object();
  for (const Cryptomatte& matte : find_cryptomattes(channels.file)) {
    Json& names = facts["cryptomatte"][matte.name] = Json::array();
    for (const auto& entry : read_manifest(channels.file, matte)) names.push_back(entry.first);
  }
  facts["camera"] = frame.camera() ? camera_facts(*frame.camera()) : Json();
  facts["cannot_run"] = effects_that_cannot_run(frame, catalog);
  facts["up"] = name_in(kAxisNames, frame.up_axis());
  facts["unit"] = name_in(kUnitNames, frame.unit());
  facts["non_finite"] = channels.has(Role::kColor) ? count_non_finite(frame.color()) : 0;
  facts["notes"] = frame.notes();
  return facts;
}

}  // namespace ssfx

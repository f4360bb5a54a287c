// What each renderer does. Nothing else in ssfx knows a renderer's name or a channel's.
#pragma once

#include <optional>
#include <span>

#include "lib/image/image_file.h"
#include "lib/passes/conventions.h"

namespace ssfx {

struct Renderer {
  std::string_view name = "unknown";
  /// It is known by an attribute whose name starts so, and whose text holds `signature_text`.
  std::string_view signature, signature_text;
  DepthKind depth = DepthKind::kPlanar;
  /// The clip planes to assume for a z-buffer.
  std::optional<std::array<float, 2>> clip;
  Space normals = Space::kWorld, positions = Space::kWorld;
  MotionKind motion = MotionKind::kForward;
  std::optional<Axis> up;
  Unit unit = Unit::kMetre;
  /// Whether depth and position are known to be single samples, of the kind above. Otherwise the
  /// data is asked.
  bool trusted_depth = false;
  /// Whether its users name the passes freely, so that normals and positions are told by value.
  bool free_names = false;
  bool left_handed = false;
  /// Whether its motion is stored around 0.5 unless the user asks otherwise.
  bool normalizes_motion = false;
  /// Whether a camera's 36 mm span the picture's longer side, and not always its width.
  bool sensor_on_longer_side = false;
  /// Its mist pass is of radial distance, unless that is linear.
  Falloff mist = Falloff::kLinear;
};

const Renderer& identify_renderer(const ImageFile& file, const Part& part);

/// A name that passes go by, whoever wrote them: files lose their attributes on the way.
struct PassName {
  Role role{};
  /// In lower case, without spaces and underscores, separated by '|'. A '*' at either end
  /// stands for anything.
  std::string_view names;
  /// What the name itself implies.
  std::optional<DepthKind> depth;
  std::optional<Space> space;
  std::optional<MotionKind> motion;
  std::optional<Unit> unit;
  /// Whether the pass goes through the pixel filter, so that an exact one is to be preferred.
  bool filtered = false;
  /// Whether the name only suggests the role, so that taking it gets a note.
  bool guessed = false;
};

/// The first entry that a layer's or a file's name goes by, or null. Within a role, an entry at a
/// lower address wins.
const PassName* find_pass_name(std::string_view name, bool may_be_color = true);

/// Whether a layer's name says that it holds light, which lossy compression is made for.
bool names_light(std::string_view name);

}  // namespace ssfx

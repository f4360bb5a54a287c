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
};

const Renderer& identify_renderer(const ImageFile& file, const Part& part);

/// A name that passes go by, whoever wrote them: files lose their attributes on the way.
struct PassName {
  Role role{};
  /// In lower case, without spaces and underscores, separated by '|'. A '*' stands for any start.
  std::string_view names;
  /// What the name itself implies.
  std::optional<DepthKind> depth;
  std::optional<Space> space;
  std::optional<MotionKind> motion;
  std::optional<Unit> unit;
};

/// Within a role, an earlier entry wins over a later one.
std::span<const PassName> pass_names();

}  // namespace ssfx

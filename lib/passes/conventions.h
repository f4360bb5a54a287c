// The roles that passes play, and the ways in which renderers encode them.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "lib/base/text.h"

namespace ssfx {

enum class Role : uint8_t { kColor, kDepth, kNormal, kPosition, kMotion, kAlbedo, kId, kUv };
inline constexpr std::string_view kRoleNames = "color|depth|normal|position|motion|albedo|id|uv";
inline constexpr std::array kRoles{Role::kColor,  Role::kDepth,  Role::kNormal, Role::kPosition,
                                   Role::kMotion, Role::kAlbedo, Role::kId,     Role::kUv};

/// Something for each role.
template <class Value>
class ByRole {
 public:
  Value& operator[](Role role) { return values_[static_cast<size_t>(role)]; }
  const Value& operator[](Role role) const { return values_[static_cast<size_t>(role)]; }

 private:
  std::array<Value, kRoles.size()> values_{};
};

enum class DepthKind : uint8_t { kPlanar, kRadial, kInverse, kZBuffer, kReversedZBuffer, kMist };
inline constexpr std::string_view kDepthKindNames =
    "planar|radial|inverse|zbuffer|reversed-zbuffer|mist";

/// How a mist pass grows from its start to its end.
enum class Falloff : uint8_t { kLinear, kQuadratic, kInverseQuadratic };
inline constexpr std::string_view kFalloffNames = "linear|quadratic|inverse-quadratic";

enum class Space : uint8_t { kWorld, kCamera };
inline constexpr std::string_view kSpaceNames = "world|camera";

enum class Axis : uint8_t { kX, kY, kZ };
inline constexpr std::string_view kAxisNames = "x|y|z";

enum class Unit : uint8_t { kMetre, kCentimetre, kMillimetre };
inline constexpr std::string_view kUnitNames = "m|cm|mm";

/// All have y up.
enum class MotionKind : uint8_t {
  /// Pixels to the next frame.
  kForward,
  /// Pixels to the previous frame.
  kBackward,
  /// Pixels: XY is previous - this, ZW is this - next.
  kBothWays,
  /// To the next frame, in widths and heights of the screen.
  kSigned,
  /// The same, stored as 0..1 with 0.5 for still.
  kUnsigned,
  /// To the next frame: 0..1 with 0.5 for still, and 8 pixels at either end.
  kNormalized,
};
inline constexpr std::string_view kMotionKindNames =
    "forward|backward|both-ways|signed-screen|unsigned-screen|normalized";

/// An enumerator's name in its list.
template <class Enum>
std::string name_in(std::string_view names, Enum value) {
  return split(names, '|')[static_cast<size_t>(value)];
}

inline std::string name_of(Role role) { return name_in(kRoleNames, role); }

constexpr size_t least_channels(Role role) {
  if (role == Role::kNormal || role == Role::kPosition) return 3;
  return role == Role::kMotion || role == Role::kUv ? 2 : 1;
}

}  // namespace ssfx

// What an effect declares about an option, and how its values are written.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/geometry.h"
#include "lib/base/text.h"
#include "lib/options/option_list.h"

namespace ssfx {

struct Range {
  float least = 0, most = 0;
  std::string_view unit;
};

inline constexpr Range kShare{0, 1};
inline constexpr Range kFactor{0, 1e6F};
inline constexpr Range kCoordinate{-1e9F, 1e9F, "scene units"};
inline constexpr Range kDistance{0, 1e9F, "scene units"};
inline constexpr Range kExtent{1e-6F, 1e9F, "scene units"};
inline constexpr Range kDensity{0, 1e6F, "per scene unit"};
inline constexpr Range kAngle{-1e5F, 1e5F, "degrees"};
inline constexpr Range kStops{-40, 40, "stops"};

enum class OptionKind : uint8_t {
  kFlag,
  kNumber,
  kInteger,
  /// Several numbers, as many as its `form` has items.
  kNumbers,
  kDirection,
  kColor,
  /// X,Y,Z, and a colour if wanted.
  kLight,
  kChoice,
  /// Some of the choices, separated by commas.
  kChoices,
  kFile,
  kSource,
  kText,
};
inline constexpr std::string_view kOptionKindNames =
    "flag|number|integer|numbers|direction|color|light|choice|choices|file|source|text";

struct OptionSpec {
  /// Without its dashes.
  std::string_view name;
  OptionKind kind = OptionKind::kNumber;
  /// What the help shows for the value: "N", "X,Y,Z", "exp|linear".
  std::string_view form;
  std::string_view help;
  Range range;
  /// The default of a numeric option. Empty if it has none, or if it depends on the frame.
  std::vector<float> fallback;
  bool repeats = false;
  /// What it stands for without a value, if it can do without.
  std::optional<float> bare;

  bool is_numeric() const { return kind >= OptionKind::kNumber && kind <= OptionKind::kLight; }
  /// The default as it would be typed; empty if there is none.
  std::string default_text() const;
};

/// A numeric option's value at a frame. Every keyframe is checked, whichever are used.
/// `from_rec709` takes a hex colour to the frame's primaries.
std::vector<float> parse_numbers(const OptionSpec& spec, std::string_view text, int frame,
                                 const Mat3& from_rec709 = {});

/// A point such as 120,60px, in 0..1 of a picture of that size. Nothing unless it ends in "px".
std::optional<Vec2> parse_pixel_point(std::string_view option, std::string_view text, Vec2 size);

}  // namespace ssfx

#pragma once

#include <array>
#include <span>
#include <string>

#include "lib/base/geometry.h"

namespace ssfx {

/// The x and y of red, green, blue and white.
using Chromaticities = std::array<float, 8>;

struct Gamut {
  /// For people, and in a colour interop ID.
  std::string_view name, id;
  /// What other programs' names for it hold, in lower case and without punctuation.
  std::string_view spellings;
  Chromaticities primaries;
};
/// Rec.709 is the last: the names of other spaces often mention sRGB, for its curve.
std::span<const Gamut> known_gamuts();
/// Null for primaries that have no name.
const Gamut* find_gamut(const Chromaticities& primaries);

/// The primaries of a frame's linear colour. The default is Rec.709.
struct ColorSpace {
  std::string name = "Rec.709";
  Mat3 to_rec709, from_rec709;
  /// Rec.709's luma weights, carried over to these primaries.
  Vec3 luma{0.2126F, 0.7152F, 0.0722F};

  bool is_rec709() const { return to_rec709 == Mat3{}; }
  /// Throws a FileError, which names `file`, if they span no colours.
  static ColorSpace of(const Chromaticities& primaries, const std::string& file);
};

}  // namespace ssfx

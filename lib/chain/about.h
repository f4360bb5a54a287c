#pragma once

#include <cstdint>
#include <string_view>

namespace ssfx {

/// What an effect looks at and changes, which decides how it is run.
enum class Scope : uint8_t {
  /// It shades each pixel from that pixel alone, fused with the effects before it.
  kPixel,
  /// It needs the colour of the whole frame as the effects before it left it.
  kFrame,
  /// It shades by depth: a pixel on a silhouette is shaded twice, as near and as far.
  kSurfaces,
  /// It changes the frame's size, so it takes no --mix or --mask.
  kSize,
  /// It remembers earlier frames.
  kHistory,
  /// It changes the number of frames, so it takes no --mix or --mask.
  kCount,
};

/// How an effect takes --select.
enum class Selecting : uint8_t {
  /// By its scope: it changes the selected fragments, or gets the selection as a layer of its own.
  kUsual,
  /// As a mask, for an effect that has nothing to spill.
  kAsMask,
  /// It reads `Effect::selection` itself.
  kOwnWay,
};

struct About {
  std::string_view name;
  Scope scope = Scope::kPixel;
  std::string_view summary;
  /// What it cannot run without, whatever its options: roles, "camera" (a lens), and "world" (a
  /// camera with its place), separated by commas.
  std::string_view needs;
  /// Options that show it well on the render in test_images.
  std::string_view example;
  /// Its maths and what else the reference says, in Markdown.
  std::string_view details;
  Selecting selecting = Selecting::kUsual;

  constexpr bool blends() const { return scope != Scope::kSize && scope != Scope::kCount; }
  constexpr bool is_temporal() const { return scope == Scope::kHistory || scope == Scope::kCount; }
};

}  // namespace ssfx

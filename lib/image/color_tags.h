// What the numbers of a colour stand for, and the attributes of an EXR that say so.
#pragma once

#include "lib/image/color_space.h"
#include "lib/image/image_file.h"
#include "lib/image/transfer.h"

namespace ssfx {

struct ColorEncoding {
  Chromaticities primaries = known_gamuts().back().primaries;
  Transfer transfer;
  /// Whether it is a picture for a display, and no longer the light of a scene.
  bool for_display = false;

  /// From a colour interop ID, or from a name such as "ACEScg" or "Output - sRGB". Nothing if the
  /// name is not understood.
  static std::optional<ColorEncoding> named(std::string_view name);
  /// Its colour interop ID, as the ASWF's Color Interop Forum builds them. Empty if it has none.
  std::string id() const;
};

struct ColorTags {
  ColorEncoding encoding;
  /// Whether the file says anything that was understood.
  bool stated = false;
  /// Whether ssfx's `display` wrote it, so that its values go to a picture as they are.
  bool encoded = false;
  /// What the user should know about how they were read.
  Strings notes;
};

/// The tags of the colour in `part`. A file's other parts speak for one that has none.
ColorTags read_color_tags(const ImageFile& file, const Part& part);
/// Replaces all that a file says about its colour.
void write_color_tags(ImageFile& file, const ColorEncoding& encoding);
/// The same for the result of `display`. `encoding` is unset for a display that has no ID.
void write_display_tags(ImageFile& file, const std::optional<ColorEncoding>& encoding);

}  // namespace ssfx

#pragma once

#include <string>

#include "lib/image/color_tags.h"
#include "lib/image/image_file.h"

namespace ssfx {

/// What the numbers in an 8 or 16-bit file stand for.
enum class Content : uint8_t {
  /// Colour, which is made linear and premultiplied.
  kColor,
  /// A mask, a map or a pass, taken as it is.
  kData,
};

/// Reads an EXR, or any format that OpenImageIO knows. The content decides, not the extension.
/// `encoding` overrides the tags of a file that is no EXR, since its colour is decoded here.
ImageFile read_image(const std::string& path, Content content = Content::kColor,
                     const std::optional<ColorEncoding>& encoding = {});

/// Whether the file is there, and was written to its end.
bool is_whole_image(const std::string& path);

/// Whether a folder's file of that name is taken for a frame.
bool has_image_extension(std::string_view path);

}  // namespace ssfx

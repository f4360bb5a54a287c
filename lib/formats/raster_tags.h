// What the formats other than EXR say about their colour.
#pragma once

#include "lib/formats/raster.h"
#include "lib/image/color_tags.h"

namespace ssfx {

/// `file` is the file's bytes. Without a tag, integers are sRGB and floats are linear.
ColorTags read_raster_tags(const Raster& raster, std::string_view file);

/// The content of PNG's cICP chunk for a colour interop ID. Empty if it has no codes.
std::string cicp_of(const std::string& id);

}  // namespace ssfx

#pragma once

#include <string>

#include "lib/base/buffer.h"
#include "lib/image/image_file.h"

namespace ssfx {

/// Reads headers and chunk tables. Pixels wait until a part is decoded, unless it is deep.
ImageFile parse_exr(const Buffer& content, const std::string& name);

/// Gives the part's channels their samples, unless they have them. Those named in `as_float` are
/// converted while they are in cache.
void decode(Part& part, const Strings& as_float = {});

/// Decodes the part and lets go of its chunks, as anything that changes its pixels must.
void open_for_changes(Part& part);

}  // namespace ssfx

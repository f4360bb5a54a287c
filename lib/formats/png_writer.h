#pragma once

#include "lib/formats/picture.h"

namespace ssfx {

/// An sRGB PNG with straight alpha. PNG is the usual last step of a chain, so it has a writer of
/// its own, which spares it OpenImageIO's start-up and zlib's pace.
Pieces encode_png(const Picture& picture, bool sixteen_bits, int level);

}  // namespace ssfx

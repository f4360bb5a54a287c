#pragma once

#include <vector>

#include "lib/base/files.h"
#include "lib/image/image_file.h"

namespace ssfx {

/// A whole EXR file. A part that still has its chunks, in the compression that it asks for, is
/// copied without being decoded.
Pieces encode_exr(std::vector<Part> parts);

}  // namespace ssfx

#pragma once

#include "lib/image/image_file.h"

namespace ssfx {

/// Reads a deep part's samples, and gives it flat channels. Sample counts are checked against the
/// file's size before memory is taken.
void decode_deep(const Buffer& file, int index, const std::string& name, Part& part);

}  // namespace ssfx

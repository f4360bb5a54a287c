// Every codec and layout that the fast path leaves, through OpenEXR's C++ library.
#pragma once

#include <string>
#include <vector>

#include "lib/exr/exr_chunks.h"

namespace ssfx {

/// Why the OpenEXR that ssfx was built with cannot read or write a compression. Nothing if it can.
std::optional<std::string> missing_codec(Compression compression);

/// Fills the channels' samples, which are allocated, and their smaller levels.
void decode_with_openexr(const StoredPart& stored, Part& part);

std::vector<Chunk> encode_with_openexr(const Part& part);

/// The red, green and blue of a layer that is stored as Y, RY and BY.
Planes<3> decode_luminance_chroma(const Part& part, const std::string& layer);

}  // namespace ssfx

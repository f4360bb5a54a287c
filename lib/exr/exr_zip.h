// The fast path: scanline parts that are ZIP, ZIPS or not compressed, a chunk a task.
#pragma once

#include <vector>

#include "lib/exr/exr_chunks.h"

namespace ssfx {

bool has_zip_path(const Part& part, Compression compression);

/// Fills the channels' samples, which are allocated, in whichever type they have.
void decode_zip(const StoredPart& stored, Part& part);

std::vector<Chunk> encode_zip(const Part& part);

}  // namespace ssfx

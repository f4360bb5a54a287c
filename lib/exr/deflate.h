// zlib streams, through ISA-L where speed counts and libdeflate where size does.
#pragma once

#include <span>

#include "lib/base/buffer.h"

namespace ssfx {

/// Returns the compressed size, or 0 if `target` is too small. Levels 1 to 12 are libdeflate's, and
/// 0 is three times as fast as 1.
size_t deflate(Bytes plain, std::span<std::byte> target, int level = 0);

/// Whether the stream was sound and filled `target` exactly.
bool inflate(Bytes compressed, std::span<std::byte> target);

}  // namespace ssfx

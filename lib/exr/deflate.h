// zlib streams through libdeflate.
#pragma once

#include <span>

#include "lib/base/buffer.h"

namespace ssfx {

/// Returns the compressed size, or 0 if `target` is too small.
size_t deflate(Bytes plain, std::span<std::byte> target);

/// Whether the stream was sound and filled `target` exactly.
bool inflate(Bytes compressed, std::span<std::byte> target);

}  // namespace ssfx

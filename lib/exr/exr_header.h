// EXR headers to and from parts. Attributes pass through as bytes, so none is reworded or lost.
#pragma once

#include <string>
#include <vector>

#include "lib/base/function_ref.h"
#include "lib/image/image_file.h"

namespace ssfx {

inline constexpr std::string_view kExrMagic = "\x76\x2f\x31\x01";

/// Hands out the next `size` bytes of a file or stream, or throws. They last until the next call.
using TakeBytes = FunctionRef<std::string_view(size_t size)>;

/// Reads up to the chunk table. Throws a FileError for a corrupt or oversized header.
std::vector<Part> parse_exr_headers(TakeBytes take, const std::string& name);

/// All that stands before the chunk table.
std::string format_exr_headers(const std::vector<Part>& parts,
                               const std::vector<int>& chunk_counts);

}  // namespace ssfx

// Where an EXR's compressed chunks lie, as OpenEXRCore finds and checks them.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "lib/base/buffer.h"
#include "lib/image/image_file.h"

namespace ssfx {

struct Chunk {
  /// A scanline chunk's first row; or a tile's column, row and two level numbers.
  std::array<int32_t, 4> place{};
  /// The memory that `bytes` lie in.
  Buffer owner;
  Bytes bytes;
};

struct StoredPart {
  Buffer file;
  std::string file_name;
  int index = 0;
  Compression compression = Compression::kNone;
  /// In the order of the chunk table.
  std::vector<Chunk> chunks;
};

/// Each part's chunks. Throws a FileError if one is missing or out of place.
std::vector<StoredPart> locate_chunks(const Buffer& file, const std::vector<Part>& parts,
                                      const std::string& name);

}  // namespace ssfx

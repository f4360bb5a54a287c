#pragma once

#include "lib/base/fail.h"
#include "lib/base/files.h"
#include "lib/exr/exr_reader.h"

namespace ssfx {

/// Nothing for a picture that is within the limits but too large to fuzz quickly.
inline std::optional<ImageFile> small_file(const uint8_t* data, size_t size) {
  const Buffer bytes(size);
  std::copy_n(data, size, bytes.as<uint8_t>());
  ImageFile file = parse_exr(bytes, "input");
  for (const Part& part : file.parts) {
    if (int64_t{part.data_window.width} * part.data_window.height > 1 << 14) return std::nullopt;
  }
  return file;
}

}  // namespace ssfx

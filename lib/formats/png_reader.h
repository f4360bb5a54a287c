#pragma once

#include <map>

#include "lib/formats/raster.h"

namespace ssfx {

/// The chunks before a PNG's pixels, by type.
std::map<std::string_view, std::string_view> png_chunks(std::string_view file);

/// A plain PNG: grey or RGB, with or without alpha, of 8 or 16 bits, not interlaced. That spares
/// most golden tests OpenImageIO's start-up. Nothing for any other file, sound or not.
std::optional<Raster> decode_plain_png(std::string_view file, const std::string& name);

/// The four bytes at that place, which the caller has checked to lie inside.
inline uint32_t big_endian_at(std::string_view bytes, size_t at) {
  return __builtin_bswap32(unpacked<uint32_t>(bytes, at));
}

}  // namespace ssfx

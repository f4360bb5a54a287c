#pragma once

#include <string>
#include <string_view>

namespace ssfx {

/// Text as people save it (UTF-8, 16 or 32, with or without a byte-order mark, any line ending),
/// as UTF-8 with '\n'. Throws a UsageError that starts with `name`.
std::string decode_text(std::string_view bytes, const std::string& name);

std::string read_text_file(const std::string& path);

}  // namespace ssfx

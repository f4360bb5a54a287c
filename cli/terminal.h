// What the program says, and how it ends. Data goes to stdout, all else to stderr.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>

namespace ssfx {

enum class Status : uint8_t { kDone, kFailed, kWrongCall };

using Json = nlohmann::ordered_json;

/// Throws a FileError if stdout does not take it all.
void print(std::string_view text);
void print_json(const Json& json);
/// A float as it would be typed, and not with a double's digits. Null if it is not finite.
Json json_number(double value);

/// One line on stderr.
void tell(std::string_view message);

/// Breaks text at spaces. Its first line starts at `column`, and the others are indented to it.
std::string wrapped(std::string_view text, size_t column = 0);

}  // namespace ssfx

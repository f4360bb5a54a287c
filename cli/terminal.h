// What the program says, and how it ends. Data goes to stdout, all else to stderr.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "lib/info/json.h"

namespace ssfx {

enum class Status : uint8_t { kDone, kFailed, kWrongCall };

/// Throws a FileError if stdout does not take it all.
void print(std::string_view text);
void print_json(const Json& json);

/// Whole lines on stderr, as they are.
void say(const std::string& text);
/// One line on stderr.
void tell(std::string_view message);

}  // namespace ssfx

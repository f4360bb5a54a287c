#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

namespace ssfx {

using Json = nlohmann::ordered_json;

/// A float as it would be typed, and not with a double's digits. Null if it is not finite.
Json json_number(double value);
/// Indented, and valid whatever bytes its strings hold.
std::string json_text(const Json& json);

}  // namespace ssfx

#include "lib/info/json.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "lib/base/text.h"

namespace ssfx {

Json json_number(double value) {
  const auto short_form = parse_number(fmt::format("{:.7g}", value));
  return short_form ? Json(*short_form + 0.0) : Json();
}

std::string json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace ssfx

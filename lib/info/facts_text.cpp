#include <map>
#include <nlohmann/json.hpp>

#include "lib/info/frame_facts.h"

namespace ssfx {

namespace {

std::string plain(const Json& value) {
  if (value.is_string()) return printable(value.get<std::string>());
  if (value.is_number_float()) return fmt::format("{:.5g}", value.get<double>());
  if (!value.is_array()) return value.dump();
  Strings items;
  for (const Json& item : value)
    items.push_back(item.is_string() ? printable(item.get<std::string>())
                                     : fmt::format("{:.5g}", item.get<double>()));
  return join(items, !value.empty() && value[0].is_string() ? ", " : ",");
}

}  // namespace

std::string facts_text(const Json& facts) {
  std::string text = plain(facts["file"]) + "\n";
  const auto line = [&](const std::string& label, const std::string& value) {
    text += fmt::format("  {:12}{}\n", label, wrapped(value, 14));
  };
  const auto others = [](const Json& object, const Strings& left_out) {
    Strings items;
    for (const auto& [key, value] : object.items()) {
      if (!contains(left_out, key) && !value.is_null() && value != false)
        items.push_back(value == true ? key : key + " " + plain(value));
    }
    return join(items, "; ");
  };
  line("picture", fmt::format("{}x{}, data window {}, pixel aspect {}", plain(facts["width"]),
                              plain(facts["height"]), plain(facts["data_window"]),
                              plain(facts["pixel_aspect"])));
  line("writer", plain(facts["writer"]));
  line("world",
       fmt::format("{} is up, the unit is {}; colour is {} ({})", plain(facts["up"]),
                   plain(facts["unit"]), plain(facts["color_space"]), plain(facts["color_id"])));
  if (facts.contains("views"))
    line("views", plain(facts["views"]) + "; using " + plain(facts["eye"]));
  for (const Json& part : facts["parts"]) {
    line("part", fmt::format("{}; {}", others(part, {"channels"}),
                             counted(part["channels"].size(), "channel")));
  }
  for (const auto& [role, pass] : facts["passes"].items()) {
    line(role, fmt::format("{}{}({})", plain(pass["channels"]), pass["channels"].empty() ? "" : " ",
                           plain(pass["why"])));
    if (const std::string rest = others(pass, {"channels", "why"}); !rest.empty()) line("", rest);
  }
  for (const auto& [name, names] : facts["cryptomatte"].items())
    line("cryptomatte",
         fmt::format("{}: {}", printable(name), names.empty() ? "no manifest" : plain(names)));
  line("camera", facts["camera"].is_null() ? "none" : "from " + plain(facts["camera"]["source"]));
  if (!facts["camera"].is_null()) line("", others(facts["camera"], {"source"}));
  line("non-finite", plain(facts["non_finite"]) + " pixels of the colour");
  for (const Json& note : facts["notes"]) line("note", plain(note));
  std::map<std::string, Strings> by_reason;
  for (const auto& [effect, reason] : facts["cannot_run"].items())
    by_reason[plain(reason)].push_back(effect);
  for (const auto& [reason, effects] : by_reason) line("cannot run", join(effects) + ": " + reason);
  return text;
}

}  // namespace ssfx

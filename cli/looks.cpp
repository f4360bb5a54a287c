#include "cli/looks.h"

#include <nlohmann/json.hpp>

#include "filters/catalog.h"
#include "lib/base/fail.h"
#include "lib/chain/looks.h"

namespace ssfx {

OptionList LooksCall::options() {
  OptionList list;
  list.flag("json", json, "Prints the looks and their parameters as JSON");
  return list;
}

Status run_looks(const Strings& words) {
  LooksCall call;
  if (const Strings others = call.options().parse(words, "ssfx looks"); !others.empty())
    fail<UsageError>("looks takes only --json, not '{}'", others.back());
  std::string text;
  Json list = Json::array();
  for (const LookSummary& look : list_looks(catalog())) {
    text += fmt::format("{:13} {}\n", printable(look.name), printable(look.description));
    Json parameters = Json::array();
    for (const auto& [name, fallback, help] : look.parameters) {
      text +=
          printable(fmt::format("    {:24} {}", fmt::format("{}={}", name, fallback), help)) + "\n";
      parameters.push_back(
          {{"name", name}, {"default", printable(fallback)}, {"help", printable(help)}});
    }
    list.push_back({{"name", printable(look.name)},
                    {"path", printable(look.path)},
                    {"description", printable(look.description)},
                    {"parameters", parameters}});
  }
  call.json ? print_json(list) : print(text);
  return Status::kDone;
}

}  // namespace ssfx

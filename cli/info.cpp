#include "cli/info.h"

#include <unistd.h>

#include <nlohmann/json.hpp>

#include "cli/call.h"
#include "cli/shots/feed.h"
#include "filters/catalog.h"
#include "lib/info/frame_facts.h"

namespace ssfx {

OptionList InfoCall::options() {
  OptionList list;
  list.flag("json", json, "Prints the facts as JSON");
  return list;
}

Status run_info(const Strings& words) {
  InfoCall info;
  const Call call = parse_call(words, info.options());
  if (!call.chain.empty())
    fail<UsageError>("info takes no effects; pipe their result into ssfx info -");
  const Output nowhere("-", "");
  const std::unique_ptr<Feed> feed =
      is_stream(call.inputs)
          ? feed_from_stream(call, nowhere)
          : feed_from_files(call, make_plan(call, find_shot(call.inputs), nowhere));

  Status status = Status::kDone;
  Json all = Json::array();
  size_t count = 0;
  for (; const auto arrival = feed->next(); ++count) {
    try {
      all.push_back(frame_facts(arrival->read(), catalog()));
      if (!info.json) print(facts_text(all.back()));
    } catch (const Error& error) {
      tell(error.what());
      status = Status::kFailed;
    }
  }
  if (info.json && !all.empty()) print_json(count == 1 ? all[0] : all);
  return status;
}

}  // namespace ssfx

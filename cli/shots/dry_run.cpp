#include "cli/shots/dry_run.h"

#include <nlohmann/json.hpp>

#include "filters/catalog.h"
#include "lib/chain/run.h"
#include "lib/film/film_writer.h"
#include "lib/frame_io/frame_reader.h"
#include "lib/info/frame_facts.h"

namespace ssfx {

std::string describe_plan(const Call& call, const Plan& plan, const Output& output) {
  std::string text;
  const auto lines = [&](std::string_view label, const Strings& values) {
    for (const std::string& value : values) {
      text += fmt::format("{:9}{}\n", std::exchange(label, ""), printable(value));
    }
  };
  std::vector<int> numbers;
  Strings outputs;
  for (const ShotFrame& frame : plan.results) {
    numbers.push_back(frame.place.number);
    outputs.push_back(fmt::format("{} -> {}", frame.path, output.path_for(frame.place)));
  }
  std::ranges::sort(numbers);
  if (is_stream(call.inputs)) {
    lines("frames", {"those that the stream brings"});
    outputs = {output.is_stdout() ? "stdout" : call.output};
  } else {
    lines("frames", {fmt::format("{} to write{}{}", numbers.size(), numbers.empty() ? "" : ": ",
                                 describe_frames(numbers))});
  }
  if (plan.skipped > 0)
    lines("", {fmt::format("{} skipped, as their output is there", plan.skipped)});
  if (!plan.missing.empty()) lines("", {"not on disk: " + describe_frames(plan.missing)});
  Strings steps;
  for (const Step& step : call.chain) steps.push_back(step.spelled());
  lines("chain", steps.empty() ? Strings{"none: the frames are converted"} : steps);
  lines("outputs", outputs);
  return text;
}

Status dry_run(const Call& call, const Plan& plan, const Output& output) {
  if (is_stream(call.inputs)) check_call(call, output, {});
  print(describe_plan(call, plan, output));
  if (!plan.results.empty()) {
    const auto& [path, place] = plan.results.front();
    Frame frame = read_frame(path, call.read, place);
    if (call.run.verbose) say(facts_text(frame_facts(frame, catalog())));
    run_alone(call.chain, frame);
    if (output.is_film()) {
      [[maybe_unused]] const FilmFrame converted(frame, output.format_for(place), call.write);
    } else {
      encode_frame(frame, call.write, output.format_for(place), Destination::kFile);
    }
    for (const std::string& note : call.run.quiet ? Strings{} : frame.notes())
      tell(fmt::format("{}: {}", path, note));
  }
  return plan.missing.empty() ? Status::kDone : Status::kFailed;
}

}  // namespace ssfx

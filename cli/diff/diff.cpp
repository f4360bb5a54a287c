#include "cli/diff/diff.h"

#include <nlohmann/json.hpp>

#include "cli/diff/outcome.h"
#include "cli/shots/output.h"
#include "filters/catalog.h"
#include "lib/base/file_writer.h"
#include "lib/chain/chain_file.h"
#include "lib/chain/run.h"
#include "lib/frame_io/frame_reader.h"

namespace ssfx {
namespace {

/// A PNG that is small enough for a page. Empty if the frame cannot be shown.
std::string picture_of(FunctionRef<Frame()> read) try {
  Frame frame = read();
  const Box size = frame.screen().display;
  const int factor = ceil_div(std::max(size.width, size.height), 1280);
  const std::string chain =
      fmt::format("{}\ndownsample --factor {}", frame.has_color() ? "" : "show", factor);
  run_alone(parse_chain(chain, catalog(), "", ""), frame);
  return std::string(
      as_text(encode_frame(frame, {.type = RasterType::kUint8}, "png", Destination::kFile)
                  .joined()
                  .bytes()));
} catch (const Error&) {
  return "";
}

Outcome compare_pair(const FilePair& pair, const DiffCall& call) {
  Outcome outcome{pair};
  Strings& faults = outcome.difference.faults;
  try {
    if (!file_exists(pair.actual)) {
      faults = {fmt::format("{} is missing{}", pair.actual,
                            call.update ? "; if that is meant, delete " + pair.expected : "")};
    } else if (!file_exists(pair.expected)) {
      faults = {pair.expected + " is missing"};
    } else {
      outcome.difference = compare_files(read_image(pair.expected, Content::kData),
                                         read_image(pair.actual, Content::kData), call.limits);
    }
    outcome.verdict = faults.empty() ? Verdict::kPass : Verdict::kFail;
  } catch (const FileError& error) {
    faults = {error.what()};
    outcome.verdict = Verdict::kError;
  }
  return outcome;
}

/// Only a file that can be read whole becomes a golden image.
void accept(Outcome& outcome) try {
  const FilePair& pair = outcome.pair;
  if (extension_of(pair.expected) != extension_of(pair.actual))
    fail<FileError>("{}: --update cannot take it from another format", pair.expected);
  const ImageFile image = read_image(pair.actual, Content::kData);
  compare_files(image, image, {});
  write_file(pair.expected, as_text(read_file(pair.actual).bytes()));
  outcome.verdict = Verdict::kUpdated;
} catch (const FileError& error) {
  outcome.difference.faults = {error.what()};
  outcome.verdict = Verdict::kError;
}

void draw(Outcome& outcome, const DiffCall& call, const Output& heat_output, bool for_report) {
  const Difference& found = outcome.difference;
  const auto heat = [&] {
    return Frame(image_of(heat_map(found.errors, call.limits.tolerance), "heat map"), {}, {});
  };
  if (!call.heat.empty() && found.errors) {
    Frame frame = heat();
    write_frame(frame, heat_output.path_for(outcome.pair.place));
  }
  if (!for_report) return;
  outcome.expected_picture = picture_of([&] { return read_frame(outcome.pair.expected); });
  outcome.actual_picture = picture_of([&] { return read_frame(outcome.pair.actual); });
  if (found.errors) outcome.heat_picture = picture_of(heat);
}

void check_heat_output(const Output& output, const std::vector<FilePair>& pairs) {
  if (output.is_stdout()) fail<UsageError>("-o: a heat map goes to a file, a pattern or a folder");
  if (output.holds_one_frame() && pairs.size() > 1) output.fail_for_several();
  Strings written;
  for (const FilePair& pair : pairs) {
    const std::string path = file_identity(output.path_for(pair.place));
    if (path == file_identity(pair.expected) || path == file_identity(pair.actual) ||
        contains(written, path)) {
      fail<UsageError>("-o: the heat map of {} would replace {}", pair.name, path);
    }
    written.push_back(path);
  }
  WriteOptions{}.check(output.format_for(pairs[0].place));
}

Status run(const DiffCall& call) {
  // A page with more pictures than these is too heavy to open.
  constexpr size_t kMostFailuresShown = 60;
  constexpr size_t kMostPassesShown = 40;
  std::vector<FilePair> pairs = pair_files(call.sides[0], call.sides[1], call.update);
  std::erase_if(pairs, [&](const FilePair& pair) {
    return call.frames && !call.frames->contains(pair.place.number);
  });
  if (pairs.empty()) fail<UsageError>("--frames: selects none of the frames on disk");
  const Output heat_output(call.heat, "png");
  if (!call.heat.empty()) check_heat_output(heat_output, pairs);

  std::vector<Outcome> outcomes;
  size_t failures = 0;
  for (const FilePair& pair : pairs) {
    Outcome& outcome = outcomes.emplace_back(compare_pair(pair, call));
    const bool shown =
        outcome.is_bad() ? ++failures <= kMostFailuresShown : pairs.size() <= kMostPassesShown;
    draw(outcome, call, heat_output, shown && !call.report.empty());
    outcome.difference.errors = {};
    if (call.update && outcome.is_bad() && file_exists(pair.actual)) accept(outcome);
    for (const auto& [name, error] :
         call.run.verbose ? outcome.difference.channels : std::vector<ChannelDifference>{}) {
      tell(fmt::format("{}: {} differs by up to {:.6g}", pair.name, name, error));
    }
    if (outcome.verdict == Verdict::kError) {
      tell(outcome.summary());
    } else if (!call.json && (outcome.is_bad() || !call.run.quiet)) {
      print(printable(fmt::format("{} {}: {}", name_in("|FAIL|updated|pass", outcome.verdict),
                                  pair.name, outcome.summary())) +
            "\n");
    }
  }
  if (call.json) print_json(as_json(outcomes));
  if (!call.json && !call.run.quiet && pairs.size() > 1) print(totals(outcomes) + "\n");
  if (!call.junit.empty()) write_file(call.junit, as_junit(outcomes));
  if (!call.report.empty())
    write_file(call.report, as_html(outcomes, call.sides[0], call.sides[1]));
  if (count_of(outcomes, Verdict::kError) > 0) return Status::kWrongCall;
  return count_of(outcomes, Verdict::kFail) > 0 ? Status::kFailed : Status::kDone;
}

}  // namespace

OptionList DiffCall::options() {
  OptionList list;
  list.number("tolerance", "N", limits.tolerance, 0, 1e38,
              "A pixel differs if a channel does by more than this (default: 1e-6)");
  list.number("fail-percent", "N", limits.fail_percent, 0, 100,
              "The share of pixels that may differ (default: 0)");
  list.number("hard-fail", "N", limits.hard_fail, 0, 1e38, "No value may differ by more than this");
  list.number("min-psnr", "DB", limits.min_psnr, -1000, 1000, "The least PSNR that passes");
  list.add({"channels", "NAME,...", "Only these channels, layers or parts",
            [this](const std::string& value) { limits.channels = split(value, ','); }});
  list.add({"frames", "1-100x2,105", "Only these frames of a sequence",
            [this](const std::string& value) { frames = FrameSet(value); }});
  list.text("output", "PATH", heat, "Writes heat maps: a file, a pattern or a folder").letter = 'o';
  list.text("report", "FILE.html", report, "Writes a page with pictures, failures first");
  list.text("junit", "FILE.xml", junit, "Writes JUnit XML");
  list.flag("json", json, "Prints the figures as JSON");
  list.flag("update", update, "Accepts ACTUAL as the new EXPECTED");
  list.add(run.options());
  return list;
}

Status run_diff(const Strings& words) try {
  DiffCall call;
  call.sides = call.options().parse(words, "ssfx diff");
  if (call.sides.size() != 2) {
    fail<UsageError>("diff takes EXPECTED and ACTUAL: two files, sequence patterns or folders");
  }
  Status status = Status::kDone;
  call.run.on_threads([&] { status = run(call); });
  return status;
} catch (const FileError& error) {  // Status 1 would say that the images differ.
  throw UsageError(error.what());
}

}  // namespace ssfx

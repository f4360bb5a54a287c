#include "cli/diff/diff.h"

#include <nlohmann/json.hpp>

#include "cli/call.h"
#include "cli/diff/outcome.h"
#include "cli/job_cpus.h"
#include "cli/shots/output.h"
#include "filters/catalog.h"
#include "lib/base/parallel.h"
#include "lib/chain/chain_file.h"
#include "lib/chain/run.h"

namespace ssfx {
namespace {

constexpr GeneralOption kOptions[] = {
    {"tolerance", "N", "A pixel differs if a channel does by more than this (default: 1e-6)"},
    {"fail-percent", "N", "The share of pixels that may differ (default: 0)"},
    {"hard-fail", "N", "No value may differ by more than this"},
    {"min-psnr", "DB", "The least PSNR that passes"},
    {"channels", "NAME,...", "Only these channels, layers or parts"},
    {"frames", "1-100x2,105", "Only these frames of a sequence"},
    {"output", "PATH", "Writes heat maps: a file, a pattern or a folder"},
    {"report", "FILE.html", "Writes a page with pictures, failures first"},
    {"junit", "FILE.xml", "Writes JUnit XML"},
    {"json", "", "Prints the figures as JSON"},
    {"update", "", "Accepts ACTUAL as the new EXPECTED"},
    {"threads", "N", "Default: the CPUs that the job was given"},
    {"quiet", "", "Prints only what fails"},
};

struct DiffCall {
  Strings sides;
  Limits limits;
  std::optional<FrameSet> frames;
  std::string heat, report, junit;
  bool json = false, update = false, quiet = false;
  int threads = 0;

  explicit DiffCall(const Strings& words) {
    for (size_t at = 0; at < words.size();) {
      if (!is_option(words[at])) {
        sides.push_back(words[at++]);
        continue;
      }
      const GeneralOption* option = find_option(kOptions, words[at]);
      if (option == nullptr) fail_unknown_option(kOptions, words[at], "ssfx diff");
      set(option->name, take_value(words, at, option->value));
    }
    if (sides.size() != 2)
      fail<UsageError>("diff takes EXPECTED and ACTUAL: two files, sequence patterns or folders");
  }

  void set(std::string_view name, const std::string& value) {
    if (name == "tolerance") limits.tolerance = parse_bounded(name, value, 0, 1e38);
    if (name == "fail-percent") limits.fail_percent = parse_bounded(name, value, 0, 100);
    if (name == "hard-fail") limits.hard_fail = parse_bounded(name, value, 0, 1e38);
    if (name == "min-psnr") limits.min_psnr = parse_bounded(name, value, -1000, 1000);
    if (name == "channels") limits.channels = split(value, ',');
    if (name == "frames") frames = FrameSet(value);
    if (name == "output") heat = value;
    if (name == "report") report = value;
    if (name == "junit") junit = value;
    if (name == "json") json = true;
    if (name == "update") update = true;
    if (name == "threads") threads = parse_bounded_integer(name, value, 0, 1024);
    if (name == "quiet") quiet = true;
  }
};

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
  outcome.expected_picture = picture_of([&] { return Frame::read(outcome.pair.expected); });
  outcome.actual_picture = picture_of([&] { return Frame::read(outcome.pair.actual); });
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
    if (outcome.verdict == Verdict::kError) {
      tell(outcome.summary());
    } else if (!call.json && (outcome.is_bad() || !call.quiet)) {
      print(printable(fmt::format("{} {}: {}", name_in("|FAIL|updated|pass", outcome.verdict),
                                  pair.name, outcome.summary())) +
            "\n");
    }
  }
  if (call.json) print_json(as_json(outcomes));
  if (!call.json && !call.quiet && pairs.size() > 1) print(totals(outcomes) + "\n");
  if (!call.junit.empty()) write_file(call.junit, as_junit(outcomes));
  if (!call.report.empty())
    write_file(call.report, as_html(outcomes, call.sides[0], call.sides[1]));
  if (count_of(outcomes, Verdict::kError) > 0) return Status::kWrongCall;
  return count_of(outcomes, Verdict::kFail) > 0 ? Status::kFailed : Status::kDone;
}

}  // namespace

std::span<const GeneralOption> diff_options() { return kOptions; }

Status run_diff(const Strings& words) try {
  const DiffCall call(words);
  Status status = Status::kDone;
  with_threads(call.threads > 0 ? call.threads : job_cpus(), [&] { status = run(call); });
  return status;
} catch (const FileError& error) {  // Status 1 would say that the images differ.
  throw UsageError(error.what());
}

}  // namespace ssfx

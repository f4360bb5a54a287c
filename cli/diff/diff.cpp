#include "cli/diff/diff.h"

#include <nlohmann/json.hpp>

#include "cli/diff/outcome.h"
#include "cli/shots/output.h"
#include "lib/base/file_writer.h"
#include "lib/base/parallel.h"

namespace ssfx {
namespace {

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
      std::array<ImageFile, 2> files;
      parallel_for(2, [&](int side) {
        files[side] = read_image(side == 0 ? pair.expected : pair.actual, Content::kData);
      });
      outcome.difference = compare_files(std::move(files[0]), std::move(files[1]), call.limits);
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
  constexpr size_t kMostShownInFull = 8;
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
    if (!call.heat.empty() && (outcome.difference.errors || outcome.difference.flip_errors)) {
      Frame heat(image_of(error_map(outcome.difference, call.limits), "heat map"), {}, {});
      write_frame(heat, heat_output.path_for(pair.place));
    }
    const bool shown =
        outcome.is_bad() ? ++failures <= kMostFailuresShown : pairs.size() <= kMostPassesShown;
    if (shown && !call.report.empty()) {
      outcome.pictures = draw_layers(pair, outcome.difference, call.limits,
                                     outcome.is_bad() && failures <= kMostShownInFull);
    }
    outcome.difference.errors = outcome.difference.flip_errors = {};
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
              "The largest difference that still counts as equal (default: 1e-6)");
  list.number("fail-percent", "N", limits.fail_percent, 0, 100,
              "The share of pixels that may differ (default: 0)");
  list.number("hard-fail", "N", limits.hard_fail, 0, 1e38, "No value may differ by more than this");
  list.number("min-psnr", "DB", limits.min_psnr, -1000, 1000,
              "The least PSNR that passes, for each layer");
  list.flag("flip", limits.flip,
            "Reports the perceived difference (FLIP), and draws it in the heat maps");
  list.number("max-flip", "N", limits.max_flip, 0, 1,
              "Fails above this mean FLIP error, in place of the default tolerance");
  list.number("ppd", "N", limits.ppd, 5, 1000,
              "Pixels per degree of the viewer's field, for FLIP (default: 67)");
  list.flag("noise", limits.noise,
            "Passes renders that differ only by noise, in place of the default tolerance");
  list.flag("ignore-windows", limits.ignore_windows,
            "Compares over the display window, with zero outside a data window");
  list.add({"channels", "NAME,...", "Compares only these channels, layers or parts",
            [this](const std::string& value) { limits.channels = split(value, ','); }});
  list.add({"frames", "1-100x2,105", "Compares only these frames of a sequence",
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
  if (call.limits.ppd != Limits{}.ppd && !call.limits.flip && !call.limits.max_flip)
    tell("--ppd is ignored: it is used only with --flip or --max-flip");
  Status status = Status::kDone;
  call.run.on_threads([&] { status = run(call); });
  return status;
} catch (const FileError& error) {  // Status 1 would say that the images differ.
  throw UsageError(error.what());
}

}  // namespace ssfx

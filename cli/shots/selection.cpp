#include "cli/shots/selection.h"

#include <algorithm>
#include <cstdlib>
#include <set>

#include "lib/base/fail.h"
#include "lib/base/text.h"

namespace ssfx {
namespace {

std::optional<int> from_slurm(const std::string& name) {
  const char* value = std::getenv(("SLURM_ARRAY_TASK_" + name).c_str());
  return value == nullptr ? std::nullopt : parse_integer(value);
}

Shard slurm_shard() {
  const auto id = from_slurm("ID");
  const auto count = from_slurm("COUNT");
  if (!id || !count) {
    fail<UsageError>(
        "--shard slurm: SLURM_ARRAY_TASK_ID and SLURM_ARRAY_TASK_COUNT are not set; run it under "
        "sbatch --array, or give K/N");
  }
  const int64_t first = from_slurm("MIN").value_or(0);
  const int64_t last =
      from_slurm("MAX").value_or(first + (int64_t{*count} - 1) * from_slurm("STEP").value_or(1));
  // For a list such as 0,2,4,6, Slurm says that the step is 1.
  const int64_t step = std::max<int64_t>(*count > 1 ? (last - first) / (*count - 1) : 1, 1);
  const bool even = last - first == (int64_t{*count} - 1) * step && (*id - first) % step == 0;
  if (!even || *id < first || *id > last) {
    fail<UsageError>(
        "--shard slurm: the array's {} tasks from {} to {} are not evenly spaced, so task {} "
        "cannot know its share; give K/N",
        *count, first, last, *id);
  }
  return {static_cast<int>((*id - first) / step), *count};
}

}  // namespace

FrameSet::FrameSet(const std::string& text) {
  for (const std::string& item : split(text, ',')) {
    const Strings halves = split(trim(item), 'x');
    const std::string range = halves.empty() ? "" : halves[0];
    const size_t dash = range.find('-', 1);
    const auto first = parse_integer(range.substr(0, dash));
    const auto last = dash == std::string::npos ? first : parse_integer(range.substr(dash + 1));
    const auto step = halves.size() == 2 ? parse_integer(halves[1]) : 1;
    if (!first || !last || !step || *step < 1 || halves.size() > 2) {
      fail<UsageError>("--frames: '{}' is not a frame or a range; write them as 1-100x2,105", item);
    }
    if (*last < *first)
      fail<UsageError>("--frames: '{}' runs backward; write the lower frame first", item);
    runs_.push_back({*first, *last, *step});
  }
}

bool FrameSet::contains(int frame) const {
  return std::ranges::any_of(runs_, [&](const Run& run) {
    return frame >= run.first && frame <= run.last && (frame - run.first) % run.step == 0;
  });
}

std::vector<int> FrameSet::missing_from(const std::vector<int>& present, size_t most) const {
  std::set<int> missing;
  for (const Run& run : runs_) {
    for (int64_t frame = run.first; frame <= run.last && missing.size() < most; frame += run.step) {
      if (!std::ranges::binary_search(present, frame)) missing.insert(static_cast<int>(frame));
    }
  }
  return {missing.begin(), missing.end()};
}

std::string describe_frames(const std::vector<int>& frames) {
  constexpr size_t kMostRuns = 20;
  Strings runs;
  for (size_t first = 0, last = 0; first < frames.size(); first = ++last) {
    if (runs.size() == kMostRuns) return join(runs, ",") + " and more";
    while (last + 1 < frames.size() && int64_t{frames[last + 1]} - frames[last] <= 1) ++last;
    runs.push_back(frames[first] == frames[last]
                       ? std::to_string(frames[first])
                       : fmt::format("{}-{}", frames[first], frames[last]));
  }
  return join(runs, ",");
}

Shard Shard::parse(const std::string& text) {
  if (text == "slurm") return slurm_shard();
  const Strings halves = split(text, '/');
  const int index = halves.size() == 2 ? parse_integer(halves[0]).value_or(-1) : -1;
  const int count = halves.size() == 2 ? parse_integer(halves[1]).value_or(0) : 0;
  if (index < 0 || index >= count)
    fail<UsageError>("--shard: '{}' is not K/N with K from 0 to N - 1, or slurm", text);
  return {index, count};
}

}  // namespace ssfx

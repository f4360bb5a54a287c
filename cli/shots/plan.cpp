#include "cli/shots/plan.h"

#include <map>
#include <set>

#include "lib/base/frame_pattern.h"
#include "lib/camera/camera_file.h"
#include "lib/chain/run.h"

namespace ssfx {
namespace {

/// For each temporal step, the most that it takes anywhere in the shot.
std::vector<TimeSpan> time_spans(const Chain& chain, const Shot& shot) {
  std::vector<TimeSpan> spans;
  for (const Step& step : chain) {
    if (!step.type->about.is_temporal()) continue;
    if (shot.sequences > 1)
      fail<UsageError>("{}the inputs hold {} sequences; give it one at a time", step.label(),
                       shot.sequences);
    TimeSpan most;
    for (const ShotFrame& frame : shot.frames) {
      const TimeSpan span = time_span(step, frame.place.number);
      most = {span.run, std::max(most.earlier, span.earlier)};
    }
    spans.push_back(most);
  }
  return spans;
}

/// The files that the call reads, for the frames that are written.
std::set<std::string> files_read(const Call& call, const Shot& shot) {
  Strings sources;
  for (const Role role : kRoles) sources.push_back(call.read.passes[role]);
  for (const Step& step : call.chain) {
    for (const auto& [name, value] : step.arguments.words)
      sources.push_back(resolve_path(step.arguments.folder, value));
  }
  std::set<std::string> files;
  for (const ShotFrame& frame : shot.frames) files.insert(file_identity(frame.path));
  for (const std::string& source : sources) {
    const std::string path = file_exists(source) ? source : source.substr(0, source.rfind(':'));
    if (file_exists(path)) {
      files.insert(file_identity(path));
    } else if (const auto pattern = FramePattern::parse(path)) {
      for (const auto& match : pattern->find()) files.insert(file_identity(match.path));
    }
  }
  return files;
}

/// All shards check all frames, so that they fail alike.
void check_outputs(const Call& call, const Shot& shot, const Output& output,
                   const std::vector<const ShotFrame*>& results) {
  if (output.holds_one_frame() && results.size() > 1) output.fail_for_several();
  if (output.is_stdout() || output.is_device()) return;
  const std::set<std::string> inputs =
      call.in_place ? std::set<std::string>{} : files_read(call, shot);
  std::map<std::string, std::string> sources;
  std::set<std::string> formats;
  for (const ShotFrame* frame : results) {
    const std::string path = output.path_for(frame->place);
    const auto [earlier, is_new] = sources.emplace(file_identity(path), frame->path);
    if (!is_new && !output.is_film())
      fail<UsageError>("{} and {} would both be written to {}", earlier->second, frame->path, path);
    if (inputs.contains(earlier->first)) fail_over_input(path);
    if (!output.is_film() && formats.insert(output.format_for(frame->place)).second)
      call.write.check(output.format_for(frame->place));
  }
}

}  // namespace

void check_call(const Call& call, const Output& output, const FramePlace& first) {
  if (!output.is_film()) call.write.check(output.format_for(first));
  if (output.is_film() && call.shard && call.shard->count > 1)
    fail<UsageError>(
        "--shard cannot split the film {}; write frames in shards, then make the film from those",
        output.path());
  if (call.skip_existing && (output.is_stdout() || call.in_place)) {
    fail<UsageError>("--skip-existing needs -o with other files than the inputs");
  }
  if (call.read.camera_file.empty()) return;
  std::string path = path_for_frame(call.read.camera_file, first.number);
  if (const auto pattern = FramePattern::parse(call.read.camera_file);
      pattern && !file_exists(path)) {
    for (const auto& match : pattern->find()) path = match.path;
  }
  try {
    check_camera_file(path);
  } catch (const FileError& error) {
    fail<UsageError>("--camera: {}", error.what());
  }
}

Plan make_plan(const Call& call, const Shot& shot, const Output& output) {
  const std::vector<TimeSpan> spans = time_spans(call.chain, shot);
  const size_t size = shot.frames.size();
  size_t run = 1;
  for (const TimeSpan& span : spans) run = std::min(run * span.run, size);

  // A result is named after the first frame of its run, and selected if any of them is.
  std::vector<const ShotFrame*> results;
  std::vector<int> numbers;
  for (const ShotFrame& frame : shot.frames) {
    numbers.push_back(frame.place.number);
    const ShotFrame* first = &shot.frames[frame.place.index / run * run];
    const bool selected = !call.frames || call.frames->contains(frame.place.number);
    if (selected && (results.empty() || results.back() != first)) results.push_back(first);
  }
  std::ranges::sort(numbers);
  if (results.empty())
    fail<UsageError>("--frames: selects none of the frames on disk, which are {}",
                     describe_frames(numbers));
  check_call(call, output, results[0]->place);
  check_outputs(call, shot, output, results);

  Plan plan;
  if (call.frames && (!call.shard || call.shard->index == 0))
    plan.missing = call.frames->missing_from(numbers, 100000);
  for (size_t i = 0; i < results.size(); ++i) {
    if (call.shard && !call.shard->holds(i, results.size())) continue;
    if (call.skip_existing && output.is_done(results[i]->place)) {
      ++plan.skipped;
    } else {
      plan.results.push_back(*results[i]);
      plan.writes.push_back(static_cast<int>(results[i]->place.index / run));
    }
  }

  int64_t unread = 0;
  for (const int result : plan.writes) {
    int64_t first = result;
    int64_t end = result + 1;
    for (auto span = spans.rbegin(); span != spans.rend(); ++span) {
      first =
          std::clamp<int64_t>((first - span->earlier) * span->run, 0, static_cast<int64_t>(size));
      end = std::min(end * span->run, static_cast<int64_t>(size));
    }
    for (unread = std::max(unread, first); unread < end; ++unread)
      plan.reads.push_back(shot.frames[unread]);
  }
  return plan;
}

}  // namespace ssfx

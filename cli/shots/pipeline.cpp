#include "cli/shots/pipeline.h"

#include <fcntl.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "cli/shots/dry_run.h"
#include "cli/shots/feed.h"
#include "cli/shots/parcel.h"
#include "cli/shots/progress.h"
#include "filters/catalog.h"
#include "lib/base/file_writer.h"
#include "lib/base/parallel.h"
#include "lib/base/resources.h"
#include "lib/chain/run.h"
#include "lib/info/frame_facts.h"

namespace ssfx {
namespace {

using Token = std::shared_ptr<Parcel>;

tbb::filter<Token, Token> stage(tbb::filter_mode mode, std::function<void(Parcel&)> work) {
  return {mode, [body = std::move(work)](Token parcel) {
            body(*parcel);
            return parcel;
          }};
}

class Pipeline {
 public:
  Pipeline(const Call& call, const Output& output, Feed& feed, Progress& progress)
      : call_(call), output_(output), feed_(feed), progress_(progress) {
    if (output.is_film()) film_.emplace(output.path());
  }

  void run() {
    using Mode = tbb::filter_mode;
    auto line = tbb::filter<void, Token>(Mode::serial_in_order,
                                         [this](tbb::flow_control& flow) { return take(flow); }) &
                stage(Mode::parallel, [this](Parcel& parcel) { read(parcel); });
    for (auto first = call_.chain.begin();;) {
      const auto temporal = std::find_if(first, call_.chain.end(), [](const Step& step) {
        return step.type->about.is_temporal();
      });
      line = line & stage(Mode::parallel, [steps = std::span(first, temporal)](Parcel& parcel) {
               parcel.for_each_frame([&](Frame& frame) { run_steps(steps, frame, parcel.timing); });
             });
      if (temporal == call_.chain.end()) break;
      line = line & stage(Mode::serial_in_order,
                          [temporal, history = std::make_shared<History>()](Parcel& parcel) {
                            remember(*temporal, *history, parcel);
                          });
      first = temporal + 1;
    }
    line = line & stage(Mode::parallel, [this](Parcel& parcel) { write(parcel); });
    tbb::parallel_pipeline(
        frames_in_flight(),
        line & tbb::filter<Token, void>(Mode::serial_in_order,
                                        [this](const Token& parcel) { report(*parcel); }));
    if (feed_error_) std::rethrow_exception(feed_error_);
    if (film_ && !film_->is_empty()) film_->finish();
  }

 private:
  /// One a thread, so that small frames fill all cores; fewer of large ones, which do so anyway.
  size_t frames_in_flight() const {
    const double budget = std::min(2e9, job_memory() / 2);
    const double fitting = budget / static_cast<double>(feed_.bytes_per_frame() + 1);
    // A second frame hides the time of reading, where there is room for it.
    const double least = 2.0 * static_cast<double>(feed_.bytes_per_frame()) < job_memory() ? 2 : 1;
    return static_cast<size_t>(std::min<double>(thread_count(), std::max(fitting, least)));
  }

  Token take(tbb::flow_control& flow) {
    if (ended_) {
      flow.stop();
      return nullptr;
    }
    Token parcel = std::make_shared<Parcel>();
    try {
      parcel->arrival = feed_.next();
      parcel->is_first = !std::exchange(started_, true);
      parcel->is_end = !parcel->arrival;
    } catch (const Error&) {  // The frames before it are still finished.
      feed_error_ = std::current_exception();
    }
    ended_ = !parcel->arrival;
    return parcel;
  }

  void read(Parcel& parcel) const {
    if (!parcel.arrival) return;
    parcel.attempt(parcel.arrival->name, parcel.arrival->place, [&] {
      Frame frame = parcel.arrival->read();
      if (call_.run.verbose && parcel.is_first)
        parcel.facts = facts_text(frame_facts(frame, catalog()));
      if (!call_.chain.empty() && frame.channels().has(Role::kColor)) frame.color();
      parcel.frames.push_back(std::move(frame));
      parcel.timing.lap("read");
    });
    parcel.arrival.reset();
  }

  static void remember(const Step& step, History& history, Parcel& parcel) {
    const auto give = [&](std::optional<Frame> frame) {
      const FramePlace place = frame ? frame->place : FramePlace{};
      const bool sound = parcel.attempt(frame ? frame->name() : "", place, [&] {
        std::ranges::move(advance(step, std::move(frame), history),
                          std::back_inserter(parcel.frames));
        parcel.timing.lap(std::string(step.type->about.name));
      });
      if (!sound) history.lost.insert(place.index);
    };
    for (const Parcel::Failure& failure : parcel.failures) history.lost.insert(failure.place.index);
    for (Frame& frame : std::exchange(parcel.frames, {})) give(std::move(frame));
    if (parcel.is_end) give(std::nullopt);
    for (Parcel::Failure& failure : parcel.failures)
      failure.place.index /= time_span(step, failure.place.number).run;
  }

  /// A GIF of one frame is a picture like any other, and needs no ffmpeg.
  bool is_still(const FramePlace& place) const {
    return output_.format_for(place) == "gif" && !place.more && place.index == feed_.first_index();
  }

  void write(Parcel& parcel) {
    parcel.for_each_frame([&](Frame& frame) {
      if (!feed_.admits(frame.place)) return;
      Parcel::Result result{output_.path_for(frame.place), frame.place.lone};
      result.skipped = call_.skip_existing && output_.is_done(frame.place);
      if (output_.holds_one_frame() && wrote_one_.exchange(true)) output_.fail_for_several();
      if (const std::string format = output_.format_for(frame.place);
          !call_.write.format.empty() && format != call_.write.format) {
        frame.note(fmt::format("--format is ignored: the output's name makes it {}", format));
      }
      if (!result.skipped && film_ && !is_still(frame.place)) {
        result.film_frame.emplace(frame, output_.format_for(frame.place), call_.write);
        result.path = fmt::format("frame {} to {}", frame.place.number, result.path);
        parcel.timing.lap("write");
      } else if (!result.skipped) {
        check_may_replace(frame, result.path);
        result.bytes = encode_frame(frame, call_.write, output_.format_for(frame.place),
                                    output_.is_stdout() ? Destination::kPipe : Destination::kFile);
        if (!output_.is_stdout()) write_file(result.path, std::exchange(result.bytes, {}));
        parcel.timing.lap("write");
      }
      if (output_.is_stdout()) result.path = fmt::format("frame {} to stdout", frame.place.number);
      for (const std::string& note : frame.notes()) parcel.notes.emplace_back(frame.name(), note);
      parcel.results.push_back(std::move(result));
    });
    parcel.frames.clear();
  }

  void report(Parcel& parcel) {
    say(parcel.facts);
    for (const auto& [file, text] : parcel.notes) progress_.note(file, text);
    for (const Parcel::Result& result : parcel.results) {
      write_all(STDOUT_FILENO, result.bytes, "stdout");
      if (result.film_frame) film_->add(*result.film_frame);
      if (result.skipped) {
        progress_.skipped(1);
      } else {
        progress_.wrote(result.path, result.lone);
      }
    }
    for (const Parcel::Failure& failure : parcel.failures)
      progress_.failed(failure.message, {failure.place.number});
    progress_.add(parcel.timing);
    if (film_ && !parcel.failures.empty())
      fail<FileError>("{}: is not written, since it would lack a frame", output_.path());
  }

  const Call& call_;
  const Output& output_;
  Feed& feed_;
  Progress& progress_;
  std::optional<FilmWriter> film_;
  bool started_ = false, ended_ = false;
  std::atomic<bool> wrote_one_ = false;
  std::exception_ptr feed_error_;
};

/// With --in-place and no -o, each frame goes back to its own folder.
std::string output_path(const Call& call, const Shot& shot) {
  if (!call.in_place || !call.output.empty() || shot.frames.empty()) return call.output;
  const auto folder = [](const ShotFrame& frame) {
    return std::filesystem::path(frame.path).parent_path();
  };
  for (const ShotFrame& frame : shot.frames) {
    if (folder(frame) != folder(shot.frames[0]))
      fail<UsageError>("--in-place takes the frames of one folder at a time");
  }
  return folder(shot.frames[0]) / "./";
}

}  // namespace

Status process(const Call& call) {
  const bool streams = is_stream(call.inputs);
  const Shot shot = streams ? Shot{} : find_shot(call.inputs);
  const Output output(output_path(call, shot), call.write.format);
  if (output.is_stdout() && !call.dry_run) {
    if (isatty(STDOUT_FILENO) != 0)
      fail<UsageError>("stdout is a terminal; give -o FILE, or pipe the frames on");
    fcntl(STDOUT_FILENO, F_SETPIPE_SZ, 1 << 20);
  }

  const Plan plan = streams ? Plan{} : make_plan(call, shot, output);
  for (const std::string& note : call.frames || call.run.quiet ? Strings{} : shot.notes) tell(note);
  if (output.is_film() && extension_of(output.path()) != "gif" && plan.skipped == 0)
    find_ffmpeg(output.path());
  if (call.dry_run) return dry_run(call, plan, output);
  if (call.run.verbose) say(describe_plan(call, plan, output));
  Progress progress(plan.writes.size(), call.run.quiet);
  progress.skipped(plan.skipped);
  if (!plan.missing.empty()) {
    progress.failed(fmt::format("{}: these frames are not on disk: {}", call.inputs[0],
                                describe_frames(plan.missing)),
                    plan.missing);
    if (output.is_film())
      fail<FileError>("{}: is not written, since it would lack a frame", output.path());
  }
  if (output.is_film() && shot.sequences > 1 && !call.run.quiet)
    tell(fmt::format("{}: the inputs hold {} sequences, which play one after another",
                     output.path(), shot.sequences));
  const std::unique_ptr<Feed> feed =
      streams ? feed_from_stream(call, output) : feed_from_files(call, plan);
  try {
    Pipeline(call, output, *feed, progress).run();
  } catch (const FileError& error) {
    progress.failed(error.what(), {});
    if (output.is_film()) return Status::kFailed;
  }
  return progress.finish(call.timing);
}

}  // namespace ssfx

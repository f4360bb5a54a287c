#include "cli/shots/feed.h"

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>
#include <set>

#include "lib/base/frame_pattern.h"
#include "lib/exr/exr_reader.h"
#include "lib/exr/exr_stream.h"
#include "lib/frame_io/pipe_format.h"

namespace ssfx {
namespace {

class FileFeed final : public Feed {
 public:
  FileFeed(const Call& call, Plan plan) : call_(call), plan_(std::move(plan)) {}

  std::optional<Arrival> next() override {
    if (at_ == plan_.reads.size()) return std::nullopt;
    const ShotFrame& frame = plan_.reads[at_++];
    return Arrival{
        frame.path, frame.place, [this, &frame] {
          ImageFile file = read_image(frame.path, Content::kColor, call_.read.input_space);
          if (piped_place(file, {}).more)
            fail<FileError>("{}: is a saved stream of several frames; give it as the only input",
                            frame.path);
          return receive_frame(std::move(file), call_.read, frame.place);
        }};
  }

  bool admits(FramePlace& place) const override {
    place.more = place.index < plan_.writes.back();
    return std::ranges::binary_search(plan_.writes, place.index);
  }

  int first_index() const override { return plan_.writes.front(); }

  size_t bytes_per_frame() const override {
    constexpr size_t kGrowth = 16;  // From compressed halves to floats, with the effects' planes.
    std::error_code error;
    const size_t size =
        plan_.reads.empty() ? 0 : std::filesystem::file_size(plan_.reads[0].path, error);
    return error ? 0 : kGrowth * size;
  }

 private:
  const Call& call_;
  Plan plan_;
  size_t at_ = 0;
};

class StreamFeed final : public Feed {
 public:
  StreamFeed(const Call& call, const Output& output, const std::string& path)
      : call_(call),
        output_(output),
        name_(path == "-" ? "stdin" : path),
        file_(path == "-" ? Descriptor(dup(STDIN_FILENO)) : open_for_reading(path)),
        stream_(file_.number(), name_) {
    if (call.shard)
      fail<UsageError>("--shard cannot split a stream; give it to the first ssfx of the pipeline");
    if (isatty(file_.number()) != 0)
      fail<UsageError>("-: stdin is a terminal; pipe frames into it, or name a file");
    for (const Step& step : call.chain) {
      looks_back_ = looks_back_ || step.type->about.is_temporal();
      merges_frames_ = merges_frames_ || step.type->about.scope == Scope::kCount;
    }
  }

  std::optional<Arrival> next() override {
    while (!stream_.at_end()) {
      const auto file = std::make_shared<ImageFile>(parse_exr(stream_.next(), name_));
      const FramePlace place = place_of(*file);
      const bool selected = !call_.frames || call_.frames->contains(place.number);
      if (selected) claim_output(place);
      if (!selected && !looks_back_) continue;
      if (!place.lone) file->name = fmt::format("{}, frame {}", name_, place.number);
      return Arrival{file->name, place, [this, file, place] {
                       return receive_frame(std::move(*file), call_.read, place);
                     }};
    }
    if (count_ == 0) fail<FileError>("{}: is empty; did the process before it fail?", name_);
    if (promised_)
      fail<FileError>("{}: is cut short after {}; did the process before it fail?", name_,
                      counted(count_, "frame"));
    if (outputs_.empty()) fail<UsageError>("--frames: selects none of the stream's frames");
    return std::nullopt;
  }

  bool admits(FramePlace& place) const override {
    if (!call_.frames) return true;
    place.more = false;  // It cannot know whether another will be selected.
    return call_.frames->contains(place.number);
  }

  size_t bytes_per_frame() const override { return size_t{512} << 20; }

 private:
  FramePlace place_of(const ImageFile& file) {
    FramePlace place = piped_place(file, {.number = count_ + 1});
    promised_ = place.more;
    // What other programs write does not say whether more is coming.
    if (!is_piped(file) || ((output_.holds_one_frame() || output_.is_film()) && !place.more))
      place.more = !stream_.at_end();
    if (place.lone) place.index = count_;
    if (!is_piped(file)) place.lone = count_ == 0 && !place.more;
    ++count_;
    return place;
  }

  void claim_output(const FramePlace& place) {
    const std::string path = output_.path_for(place);
    const bool is_new = outputs_.insert(path).second;
    if (output_.is_stdout() || output_.is_device()) return;
    if (!call_.in_place && call_.inputs[0] != "-" && file_identity(path) == file_identity(name_))
      fail_over_input(path);
    if (merges_frames_ || output_.is_film()) return;
    if (output_.holds_one_frame() && (!is_new || (place.more && !call_.frames)))
      output_.fail_for_several();
    if (!is_new) fail<UsageError>("two frames of {} would both be written to {}", name_, path);
  }

  const Call& call_;
  const Output& output_;
  std::string name_;
  Descriptor file_;
  ExrStream stream_;
  std::set<std::string> outputs_;
  int count_ = 0;
  bool promised_ = false, looks_back_ = false, merges_frames_ = false;
};

}  // namespace

std::unique_ptr<Feed> feed_from_files(const Call& call, Plan plan) {
  return std::make_unique<FileFeed>(call, std::move(plan));
}

std::unique_ptr<Feed> feed_from_stream(const Call& call, const Output& output) {
  check_call(call, output, {});
  return std::make_unique<StreamFeed>(call, output, call.inputs[0]);
}

}  // namespace ssfx

#pragma once

#include "lib/scene/frame.h"

namespace ssfx {

/// Where frames go: what -o and --format say.
class Output {
 public:
  /// An empty `path`, or "-", is stdout.
  Output(std::string path, std::string format);

  bool is_stdout() const { return kind_ == Kind::kStdout; }
  /// Whether a second frame would replace the first.
  bool holds_one_frame() const { return kind_ == Kind::kFile; }
  /// Whether all frames go into one file, through ffmpeg.
  bool is_film() const { return kind_ == Kind::kFilm; }
  const std::string& path() const { return path_; }
  /// Whether a frame's output is there and whole.
  bool is_done(const FramePlace& place) const;
  bool is_device() const { return kind_ == Kind::kDevice; }
  /// Throws a UsageError that says how to name many.
  [[noreturn]] void fail_for_several() const;

  std::string path_for(const FramePlace& place) const;
  std::string format_for(const FramePlace& place) const;

 private:
  enum class Kind : uint8_t { kStdout, kFile, kDevice, kPattern, kFolder, kFilm };
  std::string path_, format_;
  Kind kind_ = Kind::kFile;
};

[[noreturn]] inline void fail_over_input(const std::string& path) {
  fail<UsageError>("{}: is an input; give another output, or --in-place to replace it", path);
}

}  // namespace ssfx

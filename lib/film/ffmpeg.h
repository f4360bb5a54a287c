// Runs the ffmpeg program, with no shell between.
#pragma once

#include <sys/types.h>

#include "lib/base/files.h"
#include "lib/base/text.h"

namespace ssfx {

/// Throws a FileError unless it is on the PATH. `name` is the film that needs it.
std::string find_ffmpeg(const std::string& name);

/// An ffmpeg that reads stdin, and writes to a file that has no name. So no name of the user's is
/// among its arguments, and a run that is killed leaves nothing behind.
class Ffmpeg {
 public:
  /// `arguments` are all but the output. `path` is where `finish` puts that.
  Ffmpeg(const Strings& arguments, std::string path);
  Ffmpeg(const Ffmpeg&) = delete;
  Ffmpeg& operator=(const Ffmpeg&) = delete;
  ~Ffmpeg();

  void feed(Bytes bytes);
  void finish();

 private:
  /// Throws a FileError with what it printed, if it failed or if it `stopped_early`.
  void wait(bool stopped_early);

  std::string path_;
  Descriptor result_, log_;
  std::optional<Descriptor> input_;
  pid_t process_ = 0;
};

}  // namespace ssfx

// Frames into one mp4, mov, webm or gif file.
#pragma once

#include "lib/film/ffmpeg.h"
#include "lib/film/video_frame.h"
#include "lib/frame_io/frame_writer.h"

namespace ssfx {

bool is_film_format(const std::string& format);

/// A frame, ready for its film.
struct FilmFrame {
  /// Any thread may make one. Options that a film has no use for get a note in the frame.
  FilmFrame(Frame& frame, const std::string& film_format, const WriteOptions& options);

  std::string name;
  Box size;
  float fps = 0, pixel_aspect = 1;
  VideoFrame video;
};

/// Nothing has the film's name before `finish`. Errors are FileErrors, and leave no film.
class FilmWriter {
 public:
  /// The extension tells the format.
  explicit FilmWriter(std::string path);

  /// The first frame sets the size, the rate, and whether there is alpha.
  void add(const FilmFrame& frame);
  bool is_empty() const { return !ffmpeg_; }
  void finish();

 private:
  std::string path_;
  Box size_;
  PixelFormat format_{};
  std::optional<Ffmpeg> ffmpeg_;
};

}  // namespace ssfx

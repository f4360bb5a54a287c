#pragma once

#include "cli/shots/feed.h"
#include "lib/chain/timing.h"
#include "lib/film/film_writer.h"

namespace ssfx {

/// What travels down the pipeline. It starts as one frame; temporal effects hold frames back and
/// hand them on later, the last of them in a parcel that marks the end.
struct Parcel {
  struct Failure {
    std::string message;
    FramePlace place;
  };
  struct Result {
    std::string path;
    bool lone = true, skipped = false;
    /// For stdout, which takes frames in order.
    Pieces bytes;
    /// For a film, which does too.
    std::optional<FilmFrame> film_frame;
  };

  std::optional<Arrival> arrival;
  bool is_first = false, is_end = false;
  /// For --verbose.
  std::string facts;
  std::vector<Frame> frames;
  std::vector<Failure> failures;
  std::vector<Result> results;
  std::vector<std::pair<std::string, std::string>> notes;
  Timing timing;

  /// Books whatever `work` throws as a failure of that frame.
  bool attempt(const std::string& name, const FramePlace& place, FunctionRef<void()> work) {
    std::string message;
    try {
      timing.restart();
      work();
      return true;
    } catch (const std::bad_alloc&) {
      message = "there is not enough memory for it";
    } catch (const std::exception& error) {
      message = error.what();
    }
    failures.push_back(
        {message.find(name) == std::string::npos ? name + ": " + message : message, place});
    return false;
  }

  /// Keeps the frames for which `work` succeeds.
  void for_each_frame(FunctionRef<void(Frame&)> work) {
    std::vector<Frame> kept;
    for (Frame& frame : frames) {
      if (attempt(std::string(frame.name()), frame.place, [&] { work(frame); }))
        kept.push_back(std::move(frame));
    }
    frames = std::move(kept);
  }
};

}  // namespace ssfx

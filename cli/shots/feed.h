// Where a run's frames come from: files, or a stream.
#pragma once

#include <functional>

#include "cli/shots/plan.h"

namespace ssfx {

/// A frame that has been found, and not yet read.
struct Arrival {
  std::string name;
  FramePlace place;
  std::function<Frame()> read;
};

class Feed {
 public:
  virtual ~Feed() = default;

  /// Nothing at the end. Throws an Error if the run cannot go on.
  virtual std::optional<Arrival> next() = 0;
  /// Whether a frame at the end of the chain is to be written. Sets its `more`.
  virtual bool admits(FramePlace& place) const = 0;
  /// The `index` of the first frame that is written, as far as that is known.
  virtual int first_index() const { return 0; }
  /// A guess at the memory that a frame takes.
  virtual size_t bytes_per_frame() const = 0;
};

std::unique_ptr<Feed> feed_from_files(const Call& call, Plan plan);

std::unique_ptr<Feed> feed_from_stream(const Call& call, const Output& output);

}  // namespace ssfx

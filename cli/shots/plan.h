// Decides, before anything is written, which frames a call reads and which it writes.
#pragma once

#include "cli/call.h"
#include "cli/shots/output.h"
#include "cli/shots/shot.h"

namespace ssfx {

struct Plan {
  /// In order. Effects that look back make these more than the frames that are written.
  std::vector<ShotFrame> reads;
  /// The sorted `index` that each frame to be written has at the end of the chain.
  std::vector<int> writes;
  /// The frames that those are named after.
  std::vector<ShotFrame> results;
  size_t skipped = 0;
  /// Frames that --frames asks for and the disk lacks.
  std::vector<int> missing;
};

/// Throws a UsageError if the outputs collide with each other or with an input, or if a file that
/// the general options name is missing or wrong.
Plan make_plan(const Call& call, const Shot& shot, const Output& output);

/// The part of that which needs no list of frames.
void check_call(const Call& call, const Output& output, const FramePlace& first);

}  // namespace ssfx

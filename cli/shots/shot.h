// From the inputs of a call to frames on disk.
#pragma once

#include "lib/scene/frame.h"

namespace ssfx {

struct ShotFrame {
  std::string path;
  FramePlace place;
};

struct Shot {
  std::vector<ShotFrame> frames;
  /// How many numbered sequences of more than one frame they are from.
  int sequences = 0;
  /// About gaps in those.
  Strings notes;
};

/// Files, folders, globs and patterns. Throws a UsageError for one that names nothing.
Shot find_shot(const Strings& inputs);

/// Whether the input is stdin, or one file in which a pipe's frames were saved.
bool is_stream(const Strings& inputs);

}  // namespace ssfx

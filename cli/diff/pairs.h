#pragma once

#include "lib/scene/frame.h"

namespace ssfx {

/// Two files that should be the same. Either may be missing.
struct FilePair {
  /// What reports call it.
  std::string name;
  std::string expected, actual;
  FramePlace place;
};

/// Pairs two files, sequences by frame, or folders by the paths below them. Throws a UsageError if
/// a side names nothing; `may_create` lets the expected one.
std::vector<FilePair> pair_files(const std::string& expected, const std::string& actual,
                                 bool may_create);

}  // namespace ssfx

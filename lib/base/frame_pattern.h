#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/text.h"

namespace ssfx {

/// A path with a place for the frame number in its last component: `####`, `%04d` or `$F4`.
struct FramePattern {
  std::string before, after;
  int padding = 1;

  static std::optional<FramePattern> parse(std::string_view path);

  /// As printf pads: the sign of a negative frame counts as a digit.
  std::string path(int frame) const;

  struct Match {
    int frame = 0;
    std::string path;
  };
  /// The frames on disk, in order. Files padded as the pattern is win over other paddings.
  std::vector<Match> find() const;
};

/// `path` for that frame if it is a pattern and not itself a file; otherwise `path`.
std::string path_for_frame(const std::string& path, int frame);

/// The number that ends a file's stem, or stands before its version: shot.0012.exr, d.12_v002.exr.
std::optional<int> frame_in_name(std::string_view path);

struct NumberedFile {
  std::string path;
  std::optional<int> number;
  /// What the frames of one sequence have in common.
  std::string sequence;
};
/// As `frame_in_name`, except that among names which are alike, the number that varies wins.
std::vector<NumberedFile> number_files(const Strings& paths);

}  // namespace ssfx

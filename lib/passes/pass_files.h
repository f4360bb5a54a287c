// Finds a frame's passes where a renderer wrote a file for each.
#pragma once

#include <string>

#include "lib/base/text.h"
#include "lib/passes/conventions.h"

namespace ssfx {

struct PassFile {
  std::string path;
  /// What its name calls the pass.
  std::string name;
  /// Whether that only suggests the role.
  bool guessed = false;
  /// Files with an equal claim.
  Strings rivals;
};

/// Looks in the folder and in those directly inside it, for files with the number of `frame_path`,
/// or else `frame_number`. Their names, or their folders', tell the role.
ByRole<PassFile> find_pass_files(const std::string& folder, const std::string& frame_path,
                                 int frame_number, bool mist_is_depth);

}  // namespace ssfx

// Looks are chain files that are found by name: NAME.fx on SSFX_LOOKS, or installed with ssfx.
#pragma once

#include "lib/chain/chain_file.h"

namespace ssfx {

/// A path relative to `folder` if there is such a file, and else the look of that name. Throws a
/// UsageError that suggests others.
std::string find_look(const std::string& name, const std::string& folder);

struct LookSummary {
  std::string name, path;
  /// The comment on its first line, or what is wrong with the file.
  std::string description;
  std::vector<Parameter> parameters;
};

/// By name. Of namesakes, the one that `find_look` takes.
std::vector<LookSummary> list_looks(Catalog catalog);

}  // namespace ssfx

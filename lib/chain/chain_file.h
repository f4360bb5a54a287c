// A chain file holds the effect words of a command line. docs/command-line.md has its rules.
#pragma once

#include "lib/chain/step.h"

namespace ssfx {

/// Throws a UsageError that starts with `name` and the line, unless `name` is empty. Paths are
/// relative to `folder`.
Chain parse_chain(std::string_view text, Catalog catalog, const std::string& name,
                  const std::string& folder);

Chain read_chain_file(const std::string& path, Catalog catalog);

}  // namespace ssfx

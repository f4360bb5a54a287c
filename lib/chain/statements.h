// Cuts a chain file's text into words.
#pragma once

#include "lib/base/text.h"

namespace ssfx {

/// The words of one line and of those that continue it.
struct Statement {
  Strings words;
  std::vector<int> lines;
  /// What follows the `#` at its end.
  std::string comment;
};

/// "look.fx:3: ", or nothing without a name.
std::string origin_of(const std::string& name, int line);

std::vector<Statement> statements_of(std::string_view text, const std::string& name);

}  // namespace ssfx

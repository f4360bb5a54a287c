#pragma once

#include <string>
#include <string_view>

#include "lib/base/fail.h"
#include "lib/base/text.h"

namespace ssfx {

/// The enumerator that `word` names among `names`. Throws a UsageError that lists them.
template <class Enum>
Enum parse_choice(std::string_view option, std::string_view names, std::string_view word) {
  if (const auto index = index_among(names, word)) return static_cast<Enum>(*index);
  const Strings known = split(names, '|');
  fail<UsageError>("--{}: '{}' is not one of {}{}", option, word, join(known),
                   suggestion(word, known));
}

/// One number between `least` and `most`. Throws a UsageError that says what is wrong with it.
double parse_bounded(std::string_view option, std::string_view text, double least, double most);
int parse_bounded_integer(std::string_view option, std::string_view text, int least, int most);

}  // namespace ssfx

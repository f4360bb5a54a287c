// String helpers. None depends on the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ssfx {

using Strings = std::vector<std::string>;

Strings split(std::string_view text, char separator);
std::string join(const Strings& words, std::string_view separator = ", ");
std::string lower(std::string_view text);
std::string_view trim(std::string_view text);
Strings slice(const Strings& words, size_t first, size_t count = SIZE_MAX);
bool contains(const Strings& words, std::string_view word);

/// The position of `word` among `names`, which are separated by '|'.
std::optional<int> index_among(std::string_view names, std::string_view word);

/// The whole text as a finite number, or as an integer.
std::optional<double> parse_number(std::string_view text);
std::optional<int> parse_integer(std::string_view text);

/// "; did you mean X?" for the nearest of `known`, or nothing when none is near.
std::string suggestion(std::string_view word, const Strings& known, std::string_view prefix = "");

/// At most `count` of `known`, the most alike first.
Strings nearest_words(std::string_view word, Strings known, size_t count);
/// In quotes, if a shell would otherwise change it.
std::string shell_quoted(std::string_view word);
/// Breaks text at spaces. Its first line starts at `column`, and the others are indented to it.
std::string wrapped(std::string_view text, size_t column = 0);

/// "3 frames", "1 frame".
std::string counted(size_t count, std::string_view noun);

/// Valid UTF-8 without control characters, which a terminal, XML and JSON can all carry.
std::string printable(std::string_view text);

}  // namespace ssfx

#include "lib/base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace ssfx {
namespace {

template <class Number>
std::optional<Number> parse(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return value;
}

/// Damerau-Levenshtein: two swapped letters are one slip.
size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector cost(a.size() + 1, std::vector<size_t>(b.size() + 1));
  for (size_t i = 0; i <= a.size(); ++i) {
    for (size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                             cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost[a.size()][b.size()];
}

/// The bytes of the printable character that `text` starts with, or 0 (RFC 3629, section 4).
size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7f ? 1 : 0;
  const size_t size = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < size) return 0;
  char32_t code = lead & (0xffU >> (size + 1));
  for (const char next : text.substr(1, size - 1)) {
    if ((next & 0xc0) != 0x80) return 0;
    code = code << 6 | (next & 0x3f);
  }
  const char32_t least = size == 2 ? 0xa0 : size == 3 ? 0x800 : 0x10000;
  const bool reserved = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff;
  return code >= least && code <= 0x10ffff && !reserved ? size : 0;
}

}  // namespace

Strings split(std::string_view text, char separator) {
  Strings words;
  for (size_t start = 0; start <= text.size();) {
    const size_t end = std::min(text.find(separator, start), text.size());
    words.emplace_back(text.substr(start, end - start));
    start = end + 1;
  }
  return words;
}

std::string join(const Strings& words, std::string_view separator) {
  std::string text;
  for (const std::string& word : words) {
    if (&word != words.data()) text += separator;
    text += word;
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n";
  const size_t first = text.find_first_not_of(kSpace);
  if (first == std::string_view::npos) return "";
  return text.substr(first, text.find_last_not_of(kSpace) - first + 1);
}

bool contains(const Strings& words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::optional<int> index_among(std::string_view names, std::string_view word) {
  const Strings list = split(names, '|');
  const auto found = std::find(list.begin(), list.end(), word);
  if (found == list.end()) return std::nullopt;
  return static_cast<int>(found - list.begin());
}

std::optional<double> parse_number(std::string_view text) {
  const auto value = parse<double>(text);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<int> parse_integer(std::string_view text) { return parse<int>(text); }

std::string suggestion(std::string_view word, const Strings& known, std::string_view prefix) {
  const std::string typed = lower(word.substr(0, 64));
  const std::string* nearest = nullptr;
  size_t least = typed.size() / 3 + 2;
  for (const std::string& name : known) {
    const bool abbreviated = typed.size() >= 3 && name.starts_with(typed);
    const size_t distance = abbreviated ? 1 : edit_distance(typed, lower(name));
    if (distance < least) {
      least = distance;
      nearest = &name;
    }
  }
  return nearest != nullptr ? fmt::format("; did you mean {}{}?", prefix, *nearest) : "";
}

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const size_t size = printable_length(text);
    result += size > 0 ? text.substr(0, size) : "\uFFFD";
    text.remove_prefix(std::max<size_t>(size, 1));
  }
  return result;
}

Strings slice(const Strings& words, size_t first, size_t count) {
  const auto start = words.begin() + static_cast<ptrdiff_t>(first);
  return {start, start + static_cast<ptrdiff_t>(std::min(count, words.size() - first))};
}

std::string shell_quoted(std::string_view word) {
  const bool plain = !word.starts_with('#') &&
                     word.find_first_of(" \t\n'\"\\$`*?[]{}()<>|&;~!") == std::string_view::npos;
  return plain ? std::string(word) : fmt::format("'{}'", join(split(word, '\''), R"('\'')"));
}

std::string wrapped(std::string_view text, size_t column) {
  constexpr size_t kWidth = 100;
  std::string result;
  for (const std::string& line : split(text, '\n')) {
    if (!result.empty()) result += "\n" + std::string(line.empty() ? 0 : column, ' ');
    size_t at = column;
    for (const std::string& word : split(line, ' ')) {
      if (at > column && at + 1 + word.size() > kWidth) {
        result += "\n" + std::string(at = column, ' ');
      }
      result += (at > column ? " " : "") + word;
      at += word.size() + (at > column ? 1 : 0);
    }
  }
  return result;
}

Strings nearest_words(std::string_view word, Strings known, size_t count) {
  const std::string typed = lower(word.substr(0, 64));
  std::vector<std::pair<size_t, std::string>> ranked;
  for (std::string& name : known) {
    const std::string plain = lower(name);
    ranked.emplace_back(
        plain.find(typed) != std::string::npos ? 0 : edit_distance(typed, plain.substr(0, 128)),
        std::move(name));
  }
  std::ranges::sort(ranked);
  Strings nearest;
  for (size_t i = 0; i < std::min(count, ranked.size()); ++i) nearest.push_back(ranked[i].second);
  return nearest;
}

}  // namespace ssfx

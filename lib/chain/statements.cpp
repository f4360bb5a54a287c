#include "lib/chain/statements.h"

#include "lib/base/fail.h"
#include "lib/chain/step.h"

namespace ssfx {

namespace {

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

/// Takes the word at the start of `rest`. Quotes group, as in a shell. A backslash escapes only a
/// blank or a quote, so that it may stand in a path.
std::string take_word(std::string_view& rest) {
  std::string word;
  char quote = 0;
  for (; !rest.empty() && (quote != 0 || !is_blank(rest[0])); rest.remove_prefix(1)) {
    const char next = rest.size() > 1 ? rest[1] : '\0';
    const bool escapes =
        quote == 0 ? is_blank(next) || next == '\'' || next == '"' : quote == '"' && next == '"';
    if (rest[0] == '\\' && escapes) {
      word += next;
      rest.remove_prefix(1);
    } else if (quote == 0 ? rest[0] == '"' || rest[0] == '\'' : rest[0] == quote) {
      quote = quote == 0 ? rest[0] : '\0';
    } else {
      word += rest[0];
    }
  }
  if (quote != 0) fail<UsageError>("a quote ({}) is not closed", quote);
  return word;
}

}  // namespace

std::string origin_of(const std::string& name, int line) {
  return name.empty() ? "" : fmt::format("{}:{}: ", name, line);
}

std::vector<Statement> statements_of(std::string_view text, const std::string& name) {
  std::vector<Statement> statements(1);
  int number = 0;
  for (const std::string& line : split(text, '\n')) {
    ++number;
    std::string_view rest = trim(line);
    if (rest.starts_with('#')) continue;
    bool continues = rest.ends_with('\\');
    if (continues) rest.remove_suffix(1);
    for (rest = trim(rest); !rest.empty(); rest = trim(rest)) {
      if (rest == "#" || rest.starts_with("# ") || rest.starts_with("#\t")) {
        continues = false;
        statements.back().comment = trim(rest.substr(1));
        break;
      }
      try {
        statements.back().words.push_back(take_word(rest));
      } catch (const Error&) {
        rethrow_with(origin_of(name, number));
      }
      statements.back().lines.push_back(number);
    }
    if (!continues) statements.emplace_back();
  }
  return statements;
}

}  // namespace ssfx

#include "lib/chain/chain_file.h"

#include <filesystem>

#include "lib/base/text_file.h"

namespace ssfx {
namespace {

/// The words of one line and of those that continue it.
struct Statement {
  Strings words;
  std::vector<int> lines;
};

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

/// Parses the step's values so far, so that a wrong one is reported with the line that it is on.
void check_values(const Step& step) try {
  Options options(step.arguments);
  step.type->make(options);
  [[maybe_unused]] const BlendOptions blend{options};
} catch (const Error&) {
  rethrow_with(step.label());
}

}  // namespace

Chain parse_chain(std::string_view text, Catalog catalog, const std::string& name,
                  const std::string& folder) {
  Chain chain;
  for (const auto& [words, lines] : statements_of(text, name)) {
    for (size_t at = 0; at < words.size();) {
      const std::string origin = origin_of(name, lines[at]);
      if (const EffectType* type = find_effect(catalog, words[at])) {
        chain.push_back({type, {.folder = folder}, origin});
        ++at;
      } else if (!words[at].starts_with('-')) {
        fail<UsageError>("{}'{}' is not an effect{}", origin, words[at],
                         suggestion(words[at], effect_names(catalog)));
      } else if (at == 0) {
        fail<UsageError>(
            "{}a line starts with an effect, not {}; to continue the line above, end "
            "it with a backslash",
            origin, words[at]);
      } else {
        const std::string first_line = std::exchange(chain.back().origin, origin);
        const size_t length = chain.back().options().length_at(words, at);
        chain.back().take(slice(words, std::exchange(at, at + length), length));
        check_values(chain.back());
        chain.back().origin = first_line;
      }
    }
  }
  for (const Step& step : chain) step.check();
  return chain;
}

Chain read_chain_file(const std::string& path, Catalog catalog) try {
  const std::string text = read_text_file(path);
  if (text.find_first_not_of(" \t\n") == std::string::npos)
    fail<UsageError>("{}: the chain file is empty", path);
  return parse_chain(text, catalog, path, std::filesystem::path(path).parent_path());
} catch (const FileError& error) {
  throw UsageError(error.what());
}

}  // namespace ssfx

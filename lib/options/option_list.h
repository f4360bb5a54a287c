// Options that are declared once, for parsing, help, the man page and completions alike.
#pragma once

#include <functional>
#include <optional>

#include "lib/base/function_ref.h"
#include "lib/options/option_values.h"

namespace ssfx {

/// The form of a number that may be left out.
inline constexpr std::string_view kOptionalNumber = "[N]";

struct CommandOption {
  /// Without its dashes.
  std::string_view name;
  /// What the help shows for its value. Empty for a flag.
  std::string_view form;
  std::string_view help;
  /// Stores a value, which is empty for a flag. Throws a UsageError for a wrong one.
  std::function<void(const std::string&)> take;
  /// Its one-letter name, if it has one.
  char letter = 0;
};

/// Options, each bound to a field that must outlive `parse` and `set`.
class OptionList {
 public:
  using Text = std::string_view;

  CommandOption& add(CommandOption option) { return options_.emplace_back(std::move(option)); }
  void add(const OptionList& more);
  CommandOption& flag(Text name, bool& field, Text help);
  CommandOption& text(Text name, Text form, std::string& field, Text help);
  CommandOption& integer(Text name, int& field, int least, int most, Text help);
  template <class Field>
  CommandOption& number(Text name, Text form, Field& field, double least, double most, Text help) {
    return add({name, form, help, [=, &field](const std::string& value) {
                  field = parse_bounded(name, value, least, most);
                }});
  }
  template <class Enum>
  CommandOption& choice(Text name, Text names, std::optional<Enum>& field, Text help) {
    return add({name, names, help, [=, &field](const std::string& value) {
                  field = parse_choice<Enum>(name, names, value);
                }});
  }
  /// Has `watcher` see each value before the option takes it.
  void watch(const std::function<void(const CommandOption&, const std::string&)>& watcher);

  auto begin() const { return options_.begin(); }
  auto end() const { return options_.end(); }
  Strings names() const;
  /// The option that a word such as `--name`, `--name=VALUE`, `-j` or `-j4` stands for, or null.
  /// Of letters that are run together, as in `-qj`, it is the last.
  const CommandOption* find(Text word) const;
  /// How many words the option at `words[at]` takes up: 2 if the next is its value, else 1.
  size_t length_at(const Strings& words, size_t at) const;
  /// Throws a UsageError if this option wants a value that the word itself does not hold.
  void check_alone(const std::string& word) const;

  /// Parses the words with CLI11, and returns those that are neither option nor value. `unknown`
  /// throws for an option that is not in the list.
  Strings parse(const Strings& words, FunctionRef<void(const std::string&)> unknown) const;
  /// The same, with an error that suggests the nearest option, or else `command --help`.
  Strings parse(const Strings& words, const char* command) const;
  /// Gives one option its value, as the library does.
  void set(const std::string& name, const std::string& value) const;

 private:
  Strings with_plain_values(const Strings& words,
                            FunctionRef<void(const std::string&)> unknown) const;

  std::vector<CommandOption> options_;
};

/// The options of a settings class, for reading their names and help.
template <class Settings>
OptionList declared_options() {
  static Settings unused;
  return unused.options();
}

inline bool is_option(std::string_view word) { return word.size() > 1 && word[0] == '-'; }
/// "name" for `--name=VALUE`.
std::string option_name(std::string_view word);
[[noreturn]] void fail_unknown_option(const OptionList& options, const std::string& word,
                                      std::string_view command);

}  // namespace ssfx

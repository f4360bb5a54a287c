// The one file that includes CLI11, whose header is slow to compile.
#include <CLI/CLI.hpp>

#include "lib/options/option_list.h"

namespace ssfx {

/// Makes each value a word of its own, so that no version of CLI11 takes `--name=`, or an option
/// whose number is left out, for one that wants the next word.
Strings OptionList::with_plain_values(const Strings& words,
                                      FunctionRef<void(const std::string&)> unknown) const {
  Strings plain;
  for (size_t at = 0; at < words.size(); at += length_at(words, at)) {
    const std::string& word = words[at];
    if (word == "--") {
      plain.insert(plain.end(), words.begin() + static_cast<ptrdiff_t>(at), words.end());
      break;
    }
    const CommandOption* option = find(word);
    if (option == nullptr && is_option(word)) unknown(word);
    const size_t equals = word.starts_with("--") ? word.find('=') : std::string::npos;
    plain.push_back(word.substr(0, equals));
    if (option == nullptr) continue;
    if (equals != std::string::npos) {
      if (option->form.empty()) fail<UsageError>("--{} takes no value", option->name);
      plain.push_back(word.substr(equals + 1));
    } else if (length_at(words, at) == 2) {
      plain.push_back(words[at + 1]);
    } else if (option->form == kOptionalNumber) {
      plain.emplace_back();
    } else {
      check_alone(word);
    }
  }
  return plain;
}

Strings OptionList::parse(const Strings& words,
                          FunctionRef<void(const std::string&)> unknown) const {
  if (std::ranges::none_of(words, is_option)) return words;
  Strings left = with_plain_values(words, unknown);
  std::ranges::reverse(left);  // CLI11 takes words off the end.
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  for (const CommandOption& option : options_) {
    const std::string names = fmt::format(
        "{}--{}", option.letter == 0 ? "" : fmt::format("-{},", option.letter), option.name);
    CLI::Option* added = option.form.empty()
                             ? app.add_flag_callback(names, [&option] { option.take(""); })
                             : app.add_option(names, [&option](const CLI::results_t& values) {
                                 option.take(values.front());
                                 return true;
                               });
    added->trigger_on_parse();  // In the order written, and each time that it is repeated.
  }
  try {
    app.parse(std::move(left));
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  Strings others = app.remaining();
  if (const auto mark = std::ranges::find(others, "--"); mark != others.end()) others.erase(mark);
  return others;
}

Strings OptionList::parse(const Strings& words, const char* command) const {
  return parse(words, [&](const std::string& word) { fail_unknown_option(*this, word, command); });
}

}  // namespace ssfx

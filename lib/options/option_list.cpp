#include "lib/options/option_list.h"

#include <algorithm>

namespace ssfx {

namespace {

bool holds_value(const std::string& word, const CommandOption& option) {
  return word.starts_with("--") ? word.find('=') != std::string::npos
                                : word.find(option.letter) + 1 < word.size();
}

}  // namespace

void OptionList::add(const OptionList& more) {
  options_.insert(options_.end(), more.begin(), more.end());
}

CommandOption& OptionList::flag(Text name, bool& field, Text help) {
  return add({name, "", help, [&field](const std::string& /*none*/) { field = true; }});
}

CommandOption& OptionList::text(Text name, Text form, std::string& field, Text help) {
  return add({name, form, help, [&field](const std::string& value) { field = value; }});
}

CommandOption& OptionList::integer(Text name, int& field, int least, int most, Text help) {
  return add({name, "N", help, [=, &field](const std::string& value) {
                field = parse_bounded_integer(name, value, least, most);
              }});
}

void OptionList::watch(
    const std::function<void(const CommandOption&, const std::string&)>& watcher) {
  for (CommandOption& option : options_) {
    option.take = [watcher, watched = option](const std::string& value) {
      watcher(watched, value);
      watched.take(value);
    };
  }
}

Strings OptionList::names() const {
  Strings names;
  for (const CommandOption& option : options_) names.emplace_back(option.name);
  return names;
}

const CommandOption* OptionList::find(Text word) const {
  if (word.starts_with("--")) {
    const auto found =
        std::ranges::find(options_, word.substr(2, word.find('=') - 2), &CommandOption::name);
    return found == end() ? nullptr : &*found;
  }
  for (size_t at = 1; is_option(word); ++at) {
    const auto found = std::ranges::find(options_, word[at], &CommandOption::letter);
    if (found == end() || word[at] == 0) break;
    if (at + 1 == word.size()) return &*found;
    // Only a count may follow its letter at once: -output is a slip, and not -o utput.
    if (!found->form.empty()) return found->form == "N" ? &*found : nullptr;
  }
  return nullptr;
}

size_t OptionList::length_at(const Strings& words, size_t at) const {
  const std::string& word = words[at];
  const CommandOption* option = find(word);
  if (option == nullptr || option->form.empty() || at + 1 == words.size()) return 1;
  const std::string& next = words[at + 1];
  if (holds_value(word, *option) || next.starts_with("--") || next == "-o") return 1;
  const bool is_number =
      next != "-" && next.find_first_not_of("0123456789+-.,e@:") == std::string::npos;
  return option->form != kOptionalNumber || is_number ? 2 : 1;
}

void OptionList::check_alone(const std::string& word) const {
  const CommandOption& option = *find(word);
  if (option.form.empty() || option.form == kOptionalNumber || holds_value(word, option)) return;
  fail<UsageError>("{} needs a value: {}", word, option.form);
}

void OptionList::set(const std::string& name, const std::string& value) const {
  const auto option = std::ranges::find(options_, name, &CommandOption::name);
  if (option == end()) fail<UsageError>("'{}' is not one of {}", name, join(names()));
  option->take(value);
}

std::string option_name(std::string_view word) {
  word.remove_prefix(word.starts_with("--") ? 2 : word.starts_with('-') ? 1 : 0);
  return std::string(word.substr(0, word.find('=')));
}

void fail_unknown_option(const OptionList& options, const std::string& word,
                         std::string_view command) {
  const std::string nearest = suggestion(option_name(word), options.names(), "--");
  fail<UsageError>("there is no option {}{}", word,
                   nearest.empty() ? fmt::format("; see {} --help", command) : nearest);
}

}  // namespace ssfx

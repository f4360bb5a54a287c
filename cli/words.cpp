#include "cli/words.h"

#include "filters/catalog.h"
#include "lib/base/files.h"

namespace ssfx {

namespace {

bool looks_like_path(const std::string& word) {
  return word.find_first_of("./*?#%$") != std::string::npos || word == "-" || file_exists(word);
}

[[noreturn]] void fail_stray_word(const std::string& word, bool is_first, bool in_chain) {
  if (looks_like_path(word) && !parse_number(word)) {
    fail<UsageError>("'{}' is not an effect; inputs go before the effects, and the output after -o",
                     word);
  }
  Strings known = effect_names(catalog());
  if (is_first) known.insert(known.end(), {"info", "diff", "effects", "looks"});
  const std::string nearest = suggestion(word, known);
  fail<UsageError>("'{}' is not an effect{}{}", word, in_chain ? "" : " or a file",
                   nearest.empty() ? "; ssfx effects lists them" : nearest);
}

[[noreturn]] void fail_stray_option(const std::string& word, const OptionList& general) {
  for (const EffectType& type : catalog()) {
    if (std::ranges::count(type.all_options(), option_name(word), &OptionSpec::name) == 0) continue;
    fail<UsageError>("{0} belongs to an effect, and goes after its name: {1} {0}", word,
                     type.about.name);
  }
  fail_unknown_option(general, word, "ssfx");
}

}  // namespace

CutWords cut_words(const Strings& words, const OptionList& general) {
  CutWords cut;
  bool only_inputs = false;  // After "--", until an effect.
  for (size_t at = 0; at < words.size();) {
    const std::string& word = words[at];
    const auto take = [&](const OptionList& options, Strings& into) {
      const size_t end = at + options.length_at(words, at);
      if (end == at + 1 && options.find(word) != nullptr) options.check_alone(word);
      for (; at < end; ++at) into.push_back(words[at]);
    };
    const EffectType* effect = find_effect(catalog(), word);
    const CommandOption* option = only_inputs ? nullptr : general.find(word);
    if (effect != nullptr && !(only_inputs && file_exists(word))) {
      cut.groups.push_back({effect});
      only_inputs = false;
      ++at;
    } else if (word == "--" && !only_inputs) {
      only_inputs = true;
      ++at;
    } else if (only_inputs || !is_option(word)) {
      const bool in_place = cut.groups.empty() || cut.inputs.empty();
      if (!only_inputs && !(in_place && looks_like_path(word)))
        fail_stray_word(word, at == 0, !cut.groups.empty());
      cut.inputs.push_back(words[at++]);
    } else if (option != nullptr) {
      if (option->name == "chain") cut.groups.emplace_back();
      take(general, cut.general);
    } else if (!cut.groups.empty() && cut.groups.back().effect != nullptr) {
      Step step{cut.groups.back().effect};
      const OptionList own = step.options();
      // Nobody knows whether an unknown option has a value, so it is refused here.
      if (own.find(word) == nullptr) step.take({word}, general.names());
      take(own, cut.groups.back().words);
    } else {
      fail_stray_option(word, general);
    }
  }
  return cut;
}

}  // namespace ssfx

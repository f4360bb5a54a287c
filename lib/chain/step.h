#pragma once

#include "lib/chain/effect.h"

namespace ssfx {

/// One effect of a chain, with its options as they were written.
struct Step {
  const EffectType* type = nullptr;
  Arguments arguments;
  /// "look.fx:3: " for a step from a chain file.
  std::string origin;

  /// What its messages start with.
  std::string label() const { return fmt::format("{}{}: ", origin, type->about.name); }
  /// Throws a UsageError for anything that is wrong whatever the frame.
  void check() const;
};

using Chain = std::vector<Step>;

/// Throws the exception that is being handled again, with `prefix` before its message.
[[noreturn]] void rethrow_with(const std::string& prefix);

/// Reads the option at `words[at]` into the step, and its value, and moves `at` past them. Throws a
/// UsageError for one that the effect lacks, suggesting its own and `other_options`.
void take_option(Step& step, const Strings& words, size_t& at, const Strings& other_options = {});

/// An option's word without its dashes, and the value after its '=' if it has one.
std::pair<std::string, std::optional<std::string>> split_option(const std::string& word);

/// The value of the option at `words[at]`. Moves `at` past both. `form` is empty for a flag.
std::string take_value(const Strings& words, size_t& at, std::string_view form);

}  // namespace ssfx

#pragma once

#include "lib/chain/effect_type.h"

namespace ssfx {

/// One effect of a chain, with its options as they were written.
struct Step {
  const EffectType* type = nullptr;
  Arguments arguments;
  /// "look.fx:3: " for a step from a chain file.
  std::string origin;

  /// What its messages start with.
  std::string label() const { return fmt::format("{}{}: ", origin, type->about.name); }
  /// Its effect's options, bound to `arguments`.
  OptionList options();
  /// Takes options and their values. Throws a UsageError for one that the effect lacks, suggesting
  /// its own and `other_options`.
  void take(const Strings& words, const Strings& other_options = {});
  /// As it would be typed.
  std::string spelled() const;
  /// Throws a UsageError for anything that is wrong whatever the frame.
  void check() const;
};

using Chain = std::vector<Step>;

/// Throws the exception that is being handled again, with `prefix` before its message.
[[noreturn]] void rethrow_with(const std::string& prefix);

}  // namespace ssfx

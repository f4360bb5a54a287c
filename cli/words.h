#pragma once

#include "lib/chain/step.h"

namespace ssfx {

/// A command line, cut at the names of effects.
struct CutWords {
  struct Group {
    /// Null for a `--chain`, which stands in the chain as an effect does.
    const EffectType* effect = nullptr;
    Strings words;
  };
  Strings inputs;
  /// The general options with their values, wherever they stood.
  Strings general;
  std::vector<Group> groups;
};

/// It knows which options take a value, since a value may spell an effect. Throws a UsageError for
/// a word that has no place.
CutWords cut_words(const Strings& words, const OptionList& general);

}  // namespace ssfx

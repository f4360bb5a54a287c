#pragma once

#include "lib/chain/runner.h"

namespace ssfx {

/// An entry of the list of effects.
struct EffectType {
  using Make = std::unique_ptr<Runner> (*)(Options&);
  EffectType(std::string_view family_name, Make maker);

  std::string_view family;
  Make make;
  About about;
  /// Its own, without --mix and --mask.
  std::vector<OptionSpec> options;

  /// With those.
  std::vector<OptionSpec> all_options() const;
};

using Catalog = std::span<const EffectType>;

/// Null if there is none of that name.
const EffectType* find_effect(Catalog catalog, std::string_view name);
Strings effect_names(Catalog catalog);
std::vector<OptionSpec> blend_options();

}  // namespace ssfx

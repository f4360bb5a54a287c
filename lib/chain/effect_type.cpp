#include "lib/chain/effect_type.h"

namespace ssfx {

EffectType::EffectType(std::string_view family_name, Make maker)
    : family(family_name), make(maker) {
  Options declared;
  about = make(declared)->about();
  options = declared.specs();
}

std::vector<OptionSpec> blend_options() {
  Options declared;
  return BlendOptions{declared}.option.specs();
}

std::vector<OptionSpec> EffectType::all_options() const {
  std::vector<OptionSpec> all = options;
  if (about.blends()) std::ranges::copy(blend_options(), std::back_inserter(all));
  return all;
}

const EffectType* find_effect(Catalog catalog, std::string_view name) {
  const auto found =
      std::ranges::find(catalog, name, [](const EffectType& type) { return type.about.name; });
  return found == catalog.end() ? nullptr : &*found;
}

Strings effect_names(Catalog catalog) {
  Strings names;
  for (const EffectType& type : catalog) names.emplace_back(type.about.name);
  return names;
}

}  // namespace ssfx

#include "ssfx/effect_call.h"

#include <fmt/format.h>

#include "lib/base/text.h"

namespace ssfx {

EffectCall& EffectCall::with(const char* option, bool value) {
  if (value) options.emplace_back(option, "");
  return *this;
}

EffectCall& EffectCall::with(const char* option, std::optional<int> value) {
  return value ? with(option, std::to_string(*value)) : *this;
}

EffectCall& EffectCall::with(const char* option, std::optional<double> value) {
  return value ? with(option, Numbers(*value)) : *this;
}

EffectCall& EffectCall::with(const char* option, const Numbers& value) {
  Strings items;
  for (const double number : value.values) items.push_back(fmt::format("{}", number));
  return with(option, join(items, ","));
}

EffectCall& EffectCall::with(const char* option, const std::string& value) {
  if (!value.empty()) options.emplace_back(option, value);
  return *this;
}

}  // namespace ssfx

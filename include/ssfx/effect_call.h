// An effect with its options. The structs of ssfx/effects.h convert to it.
#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ssfx/error.h"

namespace ssfx {

/// A colour, a vector or a point: `{0.6, 0.65, 0.7}`, or one number for all its components.
struct Numbers {
  /// Leaves the option at its default.
  Numbers() = default;
  Numbers(double all) : values{all} {}
  Numbers(std::initializer_list<double> each) : values(each) {}

  std::vector<double> values;
};

/// Options as the command line has them, without their dashes: `{{"fov", "40"}, {"raw-edges",
/// ""}}`.
using Flags = std::vector<std::pair<std::string, std::string>>;

struct SSFX_API EffectCall {
  /// As `ssfx effects` lists it.
  std::string name;
  Flags options{};

  /// Each adds the option, unless its value is unset, false or empty.
  EffectCall& with(const char* option, bool value);
  EffectCall& with(const char* option, std::optional<int> value);
  EffectCall& with(const char* option, std::optional<double> value);
  EffectCall& with(const char* option, const Numbers& value);
  EffectCall& with(const char* option, const std::string& value);

  template <class Value>
  EffectCall& with(const char* option, const std::vector<Value>& values) {
    for (const Value& value : values) with(option, value);
    return *this;
  }
  /// `names` are those of the enumerators, in their order.
  template <class Enum>
  EffectCall& with(const char* option, std::optional<Enum> value,
                   std::initializer_list<const char*> names) {
    return value ? with(option, std::string(std::vector(names).at(static_cast<size_t>(*value))))
                 : *this;
  }
};

}  // namespace ssfx

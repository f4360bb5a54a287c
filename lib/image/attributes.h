// A part's metadata, kept as the bytes that the file holds, so that unknown types survive.
#pragma once

#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/text.h"

namespace ssfx {

struct Attribute {
  std::string name, type, bytes;
  bool operator==(const Attribute&) const = default;
};

/// Plain values as EXR stores them. EXR is little-endian, as is every machine that ssfx builds on.
template <class... Values>
std::string packed(const Values&... values) {
  std::string bytes;
  (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  return bytes;
}

/// The value at `offset`, which the caller has checked to lie inside `bytes`.
template <class Value>
Value unpacked(std::string_view bytes, size_t offset = 0) {
  Value value;
  std::memcpy(&value, bytes.data() + offset, sizeof value);
  return value;
}

class Attributes {
 public:
  const std::vector<Attribute>& list() const { return list_; }
  const Attribute* find(std::string_view name) const;

  /// Empty unless the attribute is a string.
  std::string text(std::string_view name) const;
  Strings texts(std::string_view name) const;
  /// The numbers in a scalar, vector, matrix or rational, or in a string that spells them.
  std::vector<double> numbers(std::string_view name) const;
  /// The attribute as one finite number.
  std::optional<double> number(std::string_view name) const;

  void set(Attribute attribute);
  void set_text(const std::string& name, const std::string& text) { set({name, "string", text}); }
  void set_texts(const std::string& name, const Strings& texts);
  void set_integer(const std::string& name, int value) { set({name, "int", packed(value)}); }
  /// Removes the attribute and returns it.
  std::optional<Attribute> take(std::string_view name);

 private:
  std::vector<Attribute> list_;
};

}  // namespace ssfx

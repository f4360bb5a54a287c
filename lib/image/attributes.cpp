#include "lib/image/attributes.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace ssfx {
namespace {

template <class Number>
std::vector<double> array_of(std::string_view bytes) {
  std::vector<double> values;
  for (size_t at = 0; at + sizeof(Number) <= bytes.size(); at += sizeof(Number)) {
    values.push_back(static_cast<double>(unpacked<Number>(bytes, at)));
  }
  return values;
}

std::vector<double> spelled_numbers(std::string text) {
  std::ranges::replace(text, ',', ' ');
  std::vector<double> values;
  for (const std::string& word : split(text, ' ')) {
    if (word.empty()) continue;
    const auto value = parse_number(word);
    if (!value) return {};
    values.push_back(*value);
  }
  return values;
}

}  // namespace

const Attribute* Attributes::find(std::string_view name) const {
  const auto found = std::ranges::find(list_, name, &Attribute::name);
  return found == list_.end() ? nullptr : &*found;
}

std::string Attributes::text(std::string_view name) const {
  const Attribute* found = find(name);
  return found != nullptr && found->type == "string" ? found->bytes : "";
}

Strings Attributes::texts(std::string_view name) const {
  const Attribute* found = find(name);
  if (found == nullptr || found->type != "stringvector") return {};
  Strings texts;
  for (std::string_view left = found->bytes; left.size() >= sizeof(uint32_t);) {
    texts.emplace_back(left.substr(sizeof(uint32_t), unpacked<uint32_t>(left)));
    left.remove_prefix(sizeof(uint32_t) + texts.back().size());
  }
  return texts;
}

std::vector<double> Attributes::numbers(std::string_view name) const {
  const Attribute* found = find(name);
  if (found == nullptr) return {};
  const auto is = [&](std::string_view types) { return index_among(types, found->type); };
  if (is("float|v2f|v3f|m33f|m44f|floatvector|chromaticities")) {
    return array_of<float>(found->bytes);
  }
  if (is("double|v2d|v3d|m33d|m44d")) return array_of<double>(found->bytes);
  if (is("int|v2i|v3i|box2i")) return array_of<int32_t>(found->bytes);
  if (is("envmap")) return array_of<uint8_t>(found->bytes);
  if (is("string")) return spelled_numbers(found->bytes);
  const std::vector<double> ratio = array_of<int32_t>(found->bytes);
  if (is("rational") && ratio.size() == 2 && ratio[1] != 0) return {ratio[0] / ratio[1]};
  return {};
}

std::optional<double> Attributes::number(std::string_view name) const {
  const std::vector<double> values = numbers(name);
  if (values.size() != 1 || !std::isfinite(values[0])) return std::nullopt;
  return values[0];
}

void Attributes::set(Attribute attribute) {
  const auto found = std::ranges::find(list_, attribute.name, &Attribute::name);
  if (found == list_.end()) return list_.push_back(std::move(attribute));
  *found = std::move(attribute);
}

void Attributes::set_texts(const std::string& name, const Strings& texts) {
  std::string bytes;
  for (const std::string& text : texts) bytes += packed(static_cast<uint32_t>(text.size())) + text;
  set({name, "stringvector", bytes});
}

std::optional<Attribute> Attributes::take(std::string_view name) {
  const auto found = std::ranges::find(list_, name, &Attribute::name);
  if (found == list_.end()) return std::nullopt;
  Attribute taken = std::move(*found);
  list_.erase(found);
  return taken;
}

}  // namespace ssfx

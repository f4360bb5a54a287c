#include "lib/passes/cryptomatte.h"

#include <bit>
#include <charconv>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "lib/base/fail.h"
#include "lib/base/files.h"
#include "lib/base/text_file.h"

namespace ssfx {

bool Cryptomatte::owns(std::string_view layer) const {
  if (!layer.starts_with(name)) return false;
  const std::string_view rank = layer.substr(name.size());
  return rank.empty() || (rank.size() == 2 && parse_integer(rank));
}

std::vector<Cryptomatte> find_cryptomattes(const ImageFile& file) {
  constexpr std::string_view kName = "name";
  std::vector<Cryptomatte> found;
  for (const Part& part : file.parts) {
    for (const auto& [key, type, value] :
         is_carried(part) ? std::span<const Attribute>() : part.attributes.list()) {
      if (!key.starts_with("cryptomatte/") || !key.ends_with("/name") || value.empty()) continue;
      if (std::ranges::count(found, value, &Cryptomatte::name) == 0)
        found.push_back({value, key.substr(0, key.size() - kName.size())});
    }
  }
  return found;
}

bool is_cryptomatte(const std::vector<Cryptomatte>& cryptomattes, const Layer& layer) {
  return lower(layer.leaf).starts_with("crypto") ||
         std::ranges::any_of(cryptomattes,
                             [&](const Cryptomatte& matte) { return matte.owns(layer.name); });
}

std::optional<Manifest> parse_manifest(std::string_view json) {
  const auto names = nlohmann::json::parse(json, nullptr, /*allow_exceptions=*/false);
  if (!names.is_object()) return std::nullopt;
  Manifest manifest;
  for (const auto& [name, value] : names.items()) {
    const std::string digits = value.is_string() ? value.get<std::string>() : "";
    const char* end = digits.data() + digits.size();
    const auto parsed = std::from_chars(digits.data(), end, manifest[name], 16);
    if (parsed.ptr != end || parsed.ec != std::errc{}) return std::nullopt;
  }
  return manifest;
}

Manifest read_manifest(const ImageFile& file, const Cryptomatte& matte) {
  const std::string key = matte.prefix + "manifest";
  return parse_manifest(file.attributes_with(key).text(key)).value_or(Manifest{});
}

uint32_t cryptomatte_id(std::string_view name) {
  // Appleby's MurmurHash3_x86_32, with a seed of 0.
  uint32_t hash = 0;
  for (size_t at = 0; at < name.size(); at += 4) {
    uint32_t block = 0;
    const size_t size = name.copy(reinterpret_cast<char*>(&block), 4, at);
    hash ^= std::rotl(block * 0xcc9e2d51U, 15) * 0x1b873593U;
    if (size == 4) hash = std::rotl(hash, 13) * 5 + 0xe6546b64U;
  }
  hash ^= static_cast<uint32_t>(name.size());
  hash = (hash ^ hash >> 16) * 0x85ebca6bU;
  hash = (hash ^ hash >> 13) * 0xc2b2ae35U;
  hash ^= hash >> 16;
  const uint32_t exponent = hash >> 23 & 255;
  return exponent == 0 || exponent == 255 ? hash ^ 1U << 23 : hash;
}

void embed_manifests(ImageFile& file) {
  for (const Cryptomatte& matte : find_cryptomattes(file)) {
    const std::string sidecar = matte.prefix + "manif_file";
    const std::string name = file.attributes_with(sidecar).text(sidecar);
    if (name.empty()) continue;
    const std::string path = resolve_path(std::filesystem::path(file.name).parent_path(), name);
    std::string text;
    try {
      if (std::error_code ignored; std::filesystem::is_regular_file(path, ignored))
        text = read_text_file(path);
    } catch (const Error&) {
      text.clear();
    }
    // Whatever else a header points at must not end up in the output.
    if (!parse_manifest(text)) {
      file.note(fmt::format("the Cryptomatte manifest {} is missing or cannot be read", path));
      continue;
    }
    for (Part& part : file.parts) {
      if (part.attributes.take(sidecar)) part.attributes.set_text(matte.prefix + "manifest", text);
    }
  }
}

}  // namespace ssfx

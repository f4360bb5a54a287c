// Cryptomatte (Friedman and Jones 2015; specification 1.2): for each pixel, the ids of the objects
// that it shows with their coverage, most coverage first.
#pragma once

#include <map>

#include "lib/passes/layers.h"

namespace ssfx {

struct Cryptomatte {
  /// As its metadata has it: "ViewLayer.CryptoObject".
  std::string name;
  /// What its attributes start with: "cryptomatte/3ae39a5/".
  std::string prefix;

  /// Whether the layer is one of its ranks, or the preview that goes with them.
  bool owns(std::string_view layer) const;
};

std::vector<Cryptomatte> find_cryptomattes(const ImageFile& file);
bool is_cryptomatte(const std::vector<Cryptomatte>& cryptomattes, const Layer& layer);

/// Names and their ids.
using Manifest = std::map<std::string, uint32_t>;
/// Nothing if the text is no manifest.
std::optional<Manifest> parse_manifest(std::string_view json);

/// Empty without one.
Manifest read_manifest(const ImageFile& file, const Cryptomatte& matte);
/// The id of a name: its MurmurHash3, changed so that as a float it is finite and normal.
uint32_t cryptomatte_id(std::string_view name);

/// Moves each manifest that lies in a file beside the EXR into its header, where it stays within
/// reach wherever the frame is written. One that cannot be read gets a note.
void embed_manifests(ImageFile& file);

}  // namespace ssfx

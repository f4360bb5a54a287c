#include "lib/passes/light_channels.h"

#include "lib/passes/cryptomatte.h"

namespace ssfx {

std::vector<ChannelRef> light_channels(const Channels& channels, const std::vector<Part>& parts) {
  std::vector<ChannelRef> found = channels.binding(Role::kColor).all_channels();
  const std::vector<Cryptomatte> cryptomattes = find_cryptomattes(channels.file);
  for (const Layer& layer : find_layers({.parts = parts})) {
    if (!index_among("rgb|yc", layer.letters) || is_cryptomatte(cryptomattes, layer)) continue;
    const PassName* entry = find_pass_name(layer.leaf);
    const bool is_light = entry == nullptr
                              ? names_light(layer.leaf)
                              : entry->role == Role::kColor || entry->role == Role::kAlbedo;
    if (!is_light || (channels.is_bound(layer.channels[0]) &&
                      channels.binding(Role::kAlbedo).channels != layer.channels))
      continue;
    found.insert(found.end(), layer.channels.begin(), layer.channels.end());
    if (layer.alpha) found.push_back(*layer.alpha);
  }
  return found;
}

}  // namespace ssfx

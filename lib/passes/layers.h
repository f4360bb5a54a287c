// Groups a file's channels into layers, by their names and their parts'.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/image/image_file.h"

namespace ssfx {

struct ChannelRef {
  size_t part = 0;
  std::string name;
  bool operator==(const ChannelRef&) const = default;
};

struct Layer {
  /// What a user calls it: "ViewLayer.Depth", or its part's name, or its only channel's.
  std::string name;
  /// The last component of that, and what stands before it: "Depth" of "ViewLayer".
  std::string leaf, owner;
  /// Its part's name, without the view.
  std::string part_name;
  /// Empty in a file of one view.
  std::string view;
  /// In the order R G B, X Y Z W or U V, whatever the spelling.
  std::vector<ChannelRef> channels;
  std::optional<ChannelRef> alpha;
  /// The first letters of the channels' suffixes, in lower case: "rgb", "xyz", "t". Luminance and
  /// chroma are "yc".
  std::string letters;
};

std::vector<Layer> find_layers(const ImageFile& file);

/// The eyes of a stereo file, its main one first.
Strings find_views(const ImageFile& file);

/// The names of the channels, for a message.
std::string list_channels(const ImageFile& file);

}  // namespace ssfx

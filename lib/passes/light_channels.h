#pragma once

#include "lib/passes/channels.h"

namespace ssfx {

/// The channels that hold light or albedo, which may be filtered and compressed with loss. A layer
/// that nothing speaks for is taken for data, and stays exact.
std::vector<ChannelRef> light_channels(const Channels& channels, const std::vector<Part>& parts);

}  // namespace ssfx

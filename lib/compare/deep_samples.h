#pragma once

#include "lib/compare/compare.h"

namespace ssfx {

/// For the channels that are deep, compares the samples one by one, in their order of depth. It
/// raises the errors that the flat pixels gave, and adds a fault where the counts differ.
void compare_samples(const ChannelPairs& pairs, const Limits& limits, Difference& result);

}  // namespace ssfx

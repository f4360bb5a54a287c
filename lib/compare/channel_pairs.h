// Matches the channels of two files by name, and groups them into layers.
#pragma once

#include <bit>
#include <map>

#include "lib/passes/layers.h"

namespace ssfx {

struct Located {
  Part* part = nullptr;
  const Channel* channel = nullptr;

  /// Doubles hold every uint exactly.
  void read_row(int y, std::vector<float>& scratch, std::vector<double>& row) const {
    const Samples& samples = channel->samples;
    const std::byte* bytes = samples.row(std::min(y / channel->y_sampling, samples.height() - 1));
    const bool whole = samples.type() == SampleType::kUint;
    convert_samples(bytes, samples.type(), reinterpret_cast<std::byte*>(scratch.data()),
                    whole ? SampleType::kUint : SampleType::kFloat, samples.width());
    if (!whole && channel->x_sampling == 1)
      return void(std::copy_n(scratch.begin(), row.size(), row.begin()));
    for (size_t x = 0; x < row.size(); ++x) {
      const float value = scratch[std::min<size_t>(x / channel->x_sampling, samples.width() - 1)];
      row[x] = whole ? static_cast<double>(std::bit_cast<uint32_t>(value)) : value;
    }
  }
};

/// Expected and actual, by the name that reports give them.
using ChannelPairs = std::map<std::string, std::array<Located, 2>>;

/// `words` are channels, layers or parts; none stands for all. Throws a UsageError for one that
/// neither file has.
ChannelPairs pair_channels(const std::array<ImageFile*, 2>& files, const Strings& words);

/// Reports and removes the channels that cannot be compared.
void check_layout(ChannelPairs& pairs, Strings& faults);

struct PairedLayer {
  enum class Kind : uint8_t { kColor, kDepth, kIds, kOther };
  std::string name;
  Kind kind = Kind::kOther;
  /// Keys of the pairs, in the layer's own order, with alpha last.
  Strings channels;
};
std::vector<PairedLayer> group_layers(const ImageFile& expected, const ChannelPairs& pairs);

}  // namespace ssfx

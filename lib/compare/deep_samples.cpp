#include "lib/compare/deep_samples.h"

#include <numeric>

#include "lib/base/fail.h"
#include "lib/image/deep.h"

namespace ssfx {

namespace {

/// A pixel's samples, each as its place among the values, by depth.
std::vector<size_t> by_depth(const DeepPart& deep, std::span<const float> values) {
  const auto place = [&](const char* name) {
    return static_cast<size_t>(std::ranges::find(deep.channels, name) - deep.channels.begin());
  };
  const size_t front = place("Z");
  const size_t back = place("ZBack") < deep.channels.size() ? place("ZBack") : front;
  std::vector<size_t> order;
  for (size_t at = 0; at < values.size(); at += deep.channels.size()) order.push_back(at);
  const auto key = [](float z) { return std::isnan(z) ? kInfinity : z; };
  std::ranges::stable_sort(order, {}, [&](size_t at) {
    return std::pair(key(values[at + front]), key(values[at + back]));
  });
  return order;
}

struct ChannelPlaces {
  const std::string& name;
  std::array<size_t, 2> places;
  bool is_whole;
  double worst = 0;
};

void compare_part(const std::array<const Part*, 2>& parts, std::vector<ChannelPlaces>& channels,
                  Difference& result) {
  const Box window = parts[0]->data_window;
  size_t recounted = 0;
  for (int y = 0; y < window.height; ++y) {
    for (int x = 0; x < window.width; ++x) {
      const std::array values{parts[0]->deep->rows[y].at(x), parts[1]->deep->rows[y].at(x)};
      const std::array orders{by_depth(*parts[0]->deep, values[0]),
                              by_depth(*parts[1]->deep, values[1])};
      float& pixel =
          result.errors.at(window.x + x - result.window.x, window.y + y - result.window.y);
      if (orders[0].size() != orders[1].size()) {
        ++recounted;
        pixel = kInfinity;
        continue;
      }
      for (size_t k = 0; k < orders[0].size(); ++k) {
        for (ChannelPlaces& channel : channels) {
          const float a = values[0][orders[0][k] + channel.places[0]];
          const float b = values[1][orders[1][k] + channel.places[1]];
          if (std::bit_cast<uint32_t>(a) == std::bit_cast<uint32_t>(b)) continue;
          const float error = channel.is_whole || std::isnan(a - b) ? kInfinity : std::abs(a - b);
          pixel = std::max(pixel, error);
          channel.worst = std::max<double>(channel.worst, error);
          if (error < kInfinity && error > result.max_error) {
            std::tie(result.max_error, result.worst_channel, result.worst_x, result.worst_y) =
                std::tuple(error, channel.name, window.x + x, window.y + y);
          }
        }
      }
    }
  }
  if (recounted > 0)
    result.faults.push_back(
        fmt::format("{} another number of samples",
                    counted(recounted, "pixel") + (recounted == 1 ? " has" : " have")));
}

}  // namespace

void compare_samples(const ChannelPairs& pairs, const Limits& limits, Difference& result) {
  std::map<std::array<const Part*, 2>, std::vector<ChannelPlaces>> parts;
  for (const auto& [name, sides] : pairs) {
    if (const std::string fault = "only one of the two is deep";
        sides[0].part->is_deep != sides[1].part->is_deep && !contains(result.faults, fault))
      result.faults.push_back(fault);
    if (!sides[0].part->deep || !sides[1].part->deep) continue;
    const auto place = [](const Located& side) {
      return static_cast<size_t>(side.channel - side.part->channels.data());
    };
    parts[{sides[0].part, sides[1].part}].push_back(
        {name, {place(sides[0]), place(sides[1])}, sides[0].channel->type == SampleType::kUint});
  }
  for (auto& [sides, channels] : parts) {
    compare_part(sides, channels, result);
    for (const ChannelPlaces& channel : channels) {
      if (channel.worst > limits.pixel_tolerance() &&
          std::ranges::count(result.channels, channel.name, &ChannelDifference::name) == 0)
        result.channels.push_back({channel.name, channel.worst});
      for (LayerDifference& layer : result.layers)
        layer.equal =
            layer.equal && (channel.worst == 0 || !contains(layer.channels, channel.name));
    }
  }
}

}  // namespace ssfx

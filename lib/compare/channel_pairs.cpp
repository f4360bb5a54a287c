#include "lib/compare/channel_pairs.h"

#include "lib/base/fail.h"
#include "lib/passes/cryptomatte.h"
#include "lib/passes/renderers.h"

namespace ssfx {

namespace {

/// A channel goes by its own name, and by "part/name" if either file repeats one.
ChannelPairs pair_all(const std::array<ImageFile*, 2>& files) {
  for (const bool with_parts : {false, true}) {
    ChannelPairs pairs;
    bool repeats = false;
    for (size_t side = 0; side < 2; ++side) {
      for (Part& part : files[side]->parts) {
        for (const Channel& channel :
             is_carried(part) ? std::span<const Channel>() : part.channels) {
          Located& place =
              pairs[with_parts && !part.name().empty() ? part.name() + "/" + channel.name
                                                       : channel.name][side];
          repeats = repeats || place.part != nullptr;
          place = {&part, &channel};
        }
      }
    }
    if (!repeats || with_parts) return pairs;
  }
  return {};
}

ChannelPairs narrowed(const ChannelPairs& pairs, const Strings& words) {
  ChannelPairs kept;
  for (const std::string& word : words) {
    bool found = false;
    // A channel, then a layer or part, then a suffix.
    for (int looseness = 0; looseness < 3 && !found; ++looseness) {
      for (const auto& [name, sides] : pairs) {
        const Located& any = sides[sides[0].part != nullptr ? 0 : 1];
        const std::string dotted = "." + any.channel->name;
        const bool matches =
            looseness == 0 ? name == word || any.channel->name == word
            : looseness == 1
                ? any.part->name() == word || dotted.find("." + word + ".") != std::string::npos
                : dotted.ends_with("." + word);
        if (matches) kept.emplace(name, sides);
        found = found || matches;
      }
    }
    Strings names;
    for (const auto& [name, sides] : pairs) names.push_back(name);
    if (!found)
      fail<UsageError>("--channels: neither file has '{}'; they have {}", word, join(names));
  }
  return words.empty() ? pairs : kept;
}

std::string describe(Box box) {
  return fmt::format("{}x{} at {},{}", box.width, box.height, box.x, box.y);
}

PairedLayer::Kind kind_of(const ImageFile& file, const Layer& layer) {
  using Kind = PairedLayer::Kind;
  if (layer.channels.empty()) return Kind::kColor;
  const PassName* entry = find_pass_name(layer.leaf, layer.letters == "rgb");
  if (entry == nullptr && !layer.part_name.empty()) entry = find_pass_name(layer.part_name, false);
  const auto plays = [&](Role role) { return entry != nullptr && entry->role == role; };
  const Channel& first = *file.parts[layer.channels[0].part].find(layer.channels[0].name);
  if (plays(Role::kId) || first.type == SampleType::kUint ||
      is_cryptomatte(find_cryptomattes(file), layer))
    return Kind::kIds;
  if (plays(Role::kDepth)) return Kind::kDepth;
  const bool is_light = entry == nullptr || plays(Role::kColor) || plays(Role::kAlbedo);
  return layer.name.empty() || (is_light && index_among("rgb|yc", layer.letters)) ? Kind::kColor
                                                                                  : Kind::kOther;
}

}  // namespace

ChannelPairs pair_channels(const std::array<ImageFile*, 2>& files, const Strings& words) {
  return narrowed(pair_all(files), words);
}

void check_layout(ChannelPairs& pairs, Strings& faults) {
  Strings missing[2];
  std::erase_if(pairs, [&](const auto& pair) {
    const auto& [expected, actual] = pair.second;
    if (expected.part == nullptr || actual.part == nullptr) {
      missing[expected.part == nullptr ? 0 : 1].push_back(pair.first);
      return true;
    }
    for (const auto window : {&Part::data_window, &Part::display_window}) {
      const std::string fault = fmt::format(
          "the {} window is {}, not {}", window == &Part::data_window ? "data" : "display",
          describe(actual.part->*window), describe(expected.part->*window));
      if (actual.part->*window != expected.part->*window && !contains(faults, fault))
        faults.push_back(fault);
    }
    return actual.part->data_window != expected.part->data_window;
  });
  if (!missing[1].empty()) faults.push_back("missing channels: " + join(missing[1]));
  if (!missing[0].empty()) faults.push_back("channels that are not expected: " + join(missing[0]));
}

std::vector<PairedLayer> group_layers(const ImageFile& expected, const ChannelPairs& pairs) {
  std::map<const Channel*, std::string> keys;
  for (const auto& [key, sides] : pairs) keys[sides[0].channel] = key;
  std::vector<PairedLayer> paired;
  for (Layer layer : find_layers(expected)) {
    PairedLayer next{layer.name.empty() ? "rgba" : layer.name, kind_of(expected, layer)};
    if (layer.alpha) layer.channels.push_back(*layer.alpha);
    for (const ChannelRef& ref : layer.channels) {
      const auto key = keys.find(expected.parts[ref.part].find(ref.name));
      if (key != keys.end()) next.channels.push_back(key->second);
    }
    if (!layer.view.empty()) next.name += fmt::format(" ({})", layer.view);
    if (std::ranges::count(paired, next.name, &PairedLayer::name) > 0)
      next.name = fmt::format("{}/{}", layer.part_name, next.name);
    if (!next.channels.empty()) paired.push_back(std::move(next));
  }
  return paired;
}

}  // namespace ssfx

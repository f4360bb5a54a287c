#include "lib/passes/layers.h"

#include <algorithm>
#include <map>

namespace ssfx {
namespace {

constexpr std::string_view kSuffixOrder = "r|red|g|green|b|blue|x|y|ry|by|z|u|v|w";

/// A channel's name in its parts. RenderMan numbers its channels, as in "Ci.003.r" and "a.006".
Strings words_of(const Part& part, const std::string& channel) {
  Strings words = split(channel, '.');
  const auto is_number = [](const std::string& word) {
    return word.size() == 3 && word.find_first_not_of("0123456789") == std::string::npos;
  };
  const auto is_numbered = [&](const Channel& each) {
    return std::ranges::any_of(slice(split(each.name, '.'), 1), is_number);
  };
  if (!std::ranges::any_of(slice(words, 1), is_number)) return words;
  // Blender's "ViewLayer.001" is a name, and its channels share the number.
  const bool is_renderman = std::ranges::any_of(part.channels, [&](const Channel& each) {
    return is_numbered(each) &&
           (each.name.starts_with("Ci.") || is_number(split(each.name, '.').back()));
  });
  if (is_renderman)
    words.erase(std::remove_if(words.begin() + 1, words.end(), is_number), words.end());
  return words;
}

std::string suffix_of(const Part& part, const std::string& channel) {
  return lower(words_of(part, channel).back());
}

/// "rgba" from "rgba_left" or "rgba.left", and from Nuke's "rgba.main".
std::string plain_part_name(const Part& part) {
  std::string name = part.name();
  for (const std::string& view : {part.attributes.text("view"), std::string("main")}) {
    if (name == view) return "";
    if (name.ends_with("." + view) || name.ends_with("_" + view)) {
      name.resize(name.size() - view.size() - 1);
    } else if (name.starts_with(view + ".")) {
      name.erase(0, view.size() + 1);
    }
  }
  return name;
}

/// The layer of a channel whose name has no dot. "" is the part's own.
std::string layer_of_bare(const std::string& channel, const Strings& siblings, bool named_part) {
  const std::string name = lower(channel);
  const auto has = [&](std::string_view other) { return contains(siblings, other); };
  const bool has_rgb = has("r") || has("red");
  const bool has_xy = has("x") && has("y");
  if (name == "y" && !has_xy) return has_rgb ? channel : "";
  if (index_among("r|g|b|a|red|green|blue|alpha|ry|by", name)) return "";
  if (has_xy && index_among("x|y|z|w", name)) return has_rgb ? "XYZ" : "";
  if (has("u") && has("v") && index_among("u|v", name)) return has_rgb || !named_part ? "uv" : "";
  return channel;
}

Layer make_layer(const Part& part, const std::string& path, std::vector<ChannelRef> channels) {
  Layer layer{.name = path, .part_name = plain_part_name(part)};
  if (path.empty()) layer.name = layer.part_name;
  const size_t dot = layer.name.rfind('.');
  layer.leaf = layer.name.substr(dot + 1);
  layer.owner = dot == std::string::npos ? "" : layer.name.substr(0, dot);
  std::ranges::stable_sort(channels, {}, [&](const ChannelRef& channel) {
    return index_among(kSuffixOrder, suffix_of(part, channel.name)).value_or(INT32_MAX);
  });
  for (const ChannelRef& channel : channels) {
    const std::string suffix = suffix_of(part, channel.name);
    if (index_among("a|alpha", suffix) && !layer.alpha) {
      layer.alpha = channel;
    } else {
      layer.channels.push_back(channel);
      layer.letters += index_among("ry|by", suffix) ? 'c' : suffix[0];
    }
  }
  if (layer.letters == "ycc") layer.letters = "yc";
  return layer;
}

}  // namespace

std::vector<Layer> find_layers(const ImageFile& file) {
  std::vector<Layer> layers;
  for (size_t index = 0; index < file.parts.size(); ++index) {
    const Part& part = file.parts[index];
    if (is_carried(part)) continue;
    const Strings views = part.attributes.texts("multiView");
    // In a multi-view part, the last component but one names the view. The first view may go
    // unsaid.
    std::map<std::string, std::vector<std::pair<std::string, Strings>>> by_view;
    for (const Channel& channel : part.channels) {
      Strings words = words_of(part, channel.name);
      std::string view = views.empty() ? part.attributes.text("view") : views.front();
      for (size_t i = words.size() - 1; i-- > 0;) {
        if (!contains(views, words[i])) continue;
        view = words[i];
        words.erase(words.begin() + static_cast<ptrdiff_t>(i));
        break;
      }
      by_view[view].emplace_back(channel.name, words);
    }
    for (auto& [view, channels] : by_view) {
      Strings bare;
      for (const auto& [name, words] : channels) {
        if (words.size() == 1) bare.push_back(lower(words[0]));
      }
      std::map<std::string, std::vector<ChannelRef>> groups;
      for (auto& [name, words] : channels) {
        const std::string last = words.back();
        words.pop_back();
        groups[words.empty() ? layer_of_bare(last, bare, !part.name().empty()) : join(words, ".")]
            .push_back({index, name});
      }
      for (const auto& [path, members] : groups) {
        layers.push_back(make_layer(part, path, members));
        layers.back().view = view;
      }
    }
  }
  return layers;
}

Strings find_views(const ImageFile& file) {
  Strings views;
  for (const Part& part : file.parts) {
    Strings named = part.attributes.texts("multiView");
    named.push_back(part.attributes.text("view"));
    for (const std::string& view : named) {
      if (!view.empty() && !contains(views, view)) views.push_back(view);
    }
  }
  return views;
}

std::string list_channels(const ImageFile& file) {
  constexpr size_t kMostListed = 48;
  Strings names;
  for (const Part& part : file.parts) {
    if (is_carried(part)) continue;
    for (const Channel& channel : part.channels) {
      const bool needs_part = !part.name().empty() && channel.name.find('.') == std::string::npos;
      names.push_back(channel.name + (needs_part ? " (part " + part.name() + ")" : ""));
    }
  }
  if (names.size() > kMostListed) {
    const size_t rest = names.size() - kMostListed;
    names.resize(kMostListed);
    names.push_back("and " + std::to_string(rest) + " more");
  }
  return join(names);
}

}  // namespace ssfx

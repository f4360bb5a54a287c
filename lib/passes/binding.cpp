#include "lib/passes/binding.h"

#include <algorithm>
#include <functional>

#include "lib/base/fail.h"

namespace ssfx {
namespace {

/// The first entry of the table, of any role, that the layer goes by.
const PassName* entry_for(const Layer& layer) {
  const PassName* entry =
      find_pass_name(layer.leaf, index_among("rgb|y|yc|r|g|b|rg", layer.letters).has_value());
  if (layer.letters == "t" && (entry == nullptr || entry->guessed)) return find_pass_name(".t");
  // A lone channel such as "V" may be named by its part, unless that holds the colour.
  if (entry == nullptr && !layer.part_name.empty() && layer.name == layer.channels.front().name) {
    return find_pass_name(layer.part_name.substr(layer.part_name.rfind('.') + 1), false);
  }
  return entry;
}

Binding binding_of(const Layer& layer, Role role, std::string why) {
  Binding binding{.channels = layer.channels,
                  .alpha = layer.alpha,
                  .layer = layer.name,
                  .owner = layer.owner,
                  .luminance_chroma = layer.letters == "yc",
                  .why = std::move(why)};
  if (layer.channels.empty()) return {.channels = {*layer.alpha}, .layer = layer.name};
  if (const PassName* entry = entry_for(layer); entry != nullptr && entry->role == role) {
    binding.convention = *entry;
  }
  const size_t most = role == Role::kMotion                           ? 4
                      : role == Role::kColor || role == Role::kAlbedo ? 3
                                                                      : least_channels(role);
  if (role == Role::kMotion && layer.alpha && binding.convention.motion == MotionKind::kBothWays) {
    binding.channels.push_back(*layer.alpha);  // Blender's four numbers, written as RGBA.
  }
  if (role == Role::kDepth && layer.letters == "xyz") binding.channels = {layer.channels[2]};
  binding.channels.resize(std::min(binding.channels.size(), most));
  if (role != Role::kColor) binding.alpha.reset();
  return binding;
}

/// The one layer, or the names of several.
Binding choose(const std::vector<const Layer*>& claims, Role role, const std::string& why) {
  if (claims.size() == 1) return binding_of(*claims.front(), role, why);
  Binding undecided;
  for (const Layer* layer : claims) {
    const bool namesakes = std::ranges::count(claims, layer->name, &Layer::name) > 1;
    undecided.rivals.push_back(namesakes ? layer->part_name + "/" + layer->name : layer->name);
  }
  return undecided;
}

/// Keeps the claims that pass the test, unless none does.
template <class Test>
void prefer(std::vector<const Layer*>& claims, const Test& test) {
  if (std::ranges::any_of(claims, test)) std::erase_if(claims, std::not_fn(test));
}

}  // namespace

std::vector<ChannelRef> Binding::all_channels() const {
  std::vector<ChannelRef> all = channels;
  if (alpha) all.push_back(*alpha);
  return all;
}

Binder::Binder(const ImageFile& file, const std::string& eye)
    : file_(file), eye_(eye), layers_(find_layers(file)), cryptomattes_(find_cryptomattes(file)) {
  const Strings views = find_views(file);
  if (eye.empty() && !views.empty()) eye_ = views.front();
  if (!views.empty() && !contains(views, eye_)) {
    fail<FrameError>("{}: --eye {}: its views are {}", file.name, eye, join(views));
  }
  std::erase_if(layers_,
                [&](const Layer& layer) { return !layer.view.empty() && layer.view != eye_; });
}

Strings Binder::layer_names() const {
  Strings names;
  for (const Layer& layer : layers_) names.push_back(layer.name.empty() ? "rgba" : layer.name);
  return names;
}

Binding Binder::by_role(Role role, const Binding& color) const {
  std::vector<const Layer*> claims;
  std::vector<const Layer*> unnamed_colors;
  Strings color_owners;
  for (const Layer& layer : layers_) {
    if (layer.channels.size() < least_channels(role) || is_cryptomatte(cryptomattes_, layer))
      continue;
    const PassName* entry = entry_for(layer);
    // Mist is no depth until its range is known.
    if (entry != nullptr && entry->role == role && entry->depth != DepthKind::kMist)
      claims.push_back(&layer);
    if (entry == nullptr && layer.letters == "rgb") unnamed_colors.push_back(&layer);
    if (entry != nullptr && entry->role == Role::kColor) color_owners.push_back(layer.owner);
  }
  if (role == Role::kColor && claims.empty()) {
    if (unnamed_colors.empty()) return {};
    prefer(unnamed_colors, [](const Layer* layer) { return layer->alpha.has_value(); });
    return choose(unnamed_colors, role, "the only colour layer");
  }
  if (role == Role::kColor) {
    // Blender adds a "Composite" layer of colour alone. The passes are with the view layer.
    prefer(claims, [](const Layer* layer) { return layer->owner != "Composite"; });
    prefer(claims, [](const Layer* layer) { return layer->owner.empty(); });
  } else if (color) {
    // Another view layer's depth is not this colour's.
    std::erase_if(claims, [&](const Layer* layer) {
      return !layer->owner.empty() && !color.owner.empty() && layer->owner != color.owner &&
             contains(color_owners, layer->owner);
    });
    prefer(claims, [&](const Layer* layer) { return layer->owner == color.owner; });
  }
  if (claims.empty()) return {};
  const PassName* best =
      entry_for(*std::ranges::min(claims, {}, [](auto* l) { return entry_for(*l); }));
  prefer(claims, [&](const Layer* layer) { return entry_for(*layer) == best; });
  if (role == Role::kColor) prefer(claims, [](const Layer* layer) { return layer->name.empty(); });
  // A part with a colour of its own keeps its passes to itself.
  prefer(claims, [&](const Layer* layer) {
    const size_t part = layer->channels[0].part;
    return (color && part == color.channels[0].part) ||
           std::ranges::none_of(layers_, [&](const Layer& other) {
             return &other != layer && other.letters == "rgb" && other.channels[0].part == part;
           });
  });
  Binding binding = choose(claims, role, "by name");
  if (role == Role::kColor && binding && !binding.alpha) {  // RenderMan: Ci.r, Ci.g, Ci.b and a.
    for (const Layer& layer : layers_) {
      if (layer.channels.empty() && layer.owner.empty() && !binding.alpha)
        binding.alpha = layer.alpha;
    }
  }
  return binding;
}

std::vector<Binding> Binder::vectors() const {
  std::vector<Binding> vectors;
  for (const Layer& layer : layers_) {
    const PassName* entry = layer.channels.empty() ? nullptr : entry_for(layer);
    if (layer.letters == "xyz" &&
        (entry == nullptr || entry->role == Role::kNormal || entry->role == Role::kPosition)) {
      vectors.push_back(binding_of(layer, Role::kNormal, "by its values"));
    }
  }
  return vectors;
}

Binding Binder::unnamed_scalar(Role role) const {
  std::vector<const Layer*> claims;
  for (const Layer& layer : layers_) {
    if (layer.channels.size() == 1 && entry_for(layer) == nullptr) claims.push_back(&layer);
  }
  if (claims.empty()) return {};
  Binding binding = choose(claims, role, "the only pass of one channel");
  binding.convention.guessed = true;
  return binding;
}

std::optional<ChannelRef> Binder::find_channel(const std::string& name) const {
  for (const Layer& layer : layers_) {
    if (layer.alpha && layer.alpha->name == name) return layer.alpha;
    const auto found = std::ranges::find(layer.channels, name, &ChannelRef::name);
    if (found != layer.channels.end()) return *found;
  }
  for (size_t part = 0; part < file_.parts.size(); ++part) {
    if (!is_carried(file_.parts[part]) && file_.parts[part].find(name) != nullptr)
      return {{part, name}};
  }
  return std::nullopt;
}

Binding Binder::by_name(const std::string& name, Role role) const {
  const std::string why = "as told";
  const auto part_name = [&](const Layer& layer) {
    return file_.parts[(layer.alpha ? *layer.alpha : layer.channels[0]).part].name();
  };
  const std::function<bool(const Layer&)> tests[] = {
      [&](const Layer& layer) { return layer.name == name; },
      [&](const Layer& layer) { return layer.part_name + "/" + layer.name == name; },
      [&](const Layer& layer) {
        return layer.name.empty() && index_among("rgba|rgb", lower(name));
      },
      [&](const Layer& layer) { return layer.part_name == name || part_name(layer) == name; },
      [&](const Layer& layer) { return layer.owner == name; },
      [&](const Layer& layer) { return lower(layer.leaf) == lower(name); },
  };
  for (const auto& test : tests) {
    std::vector<const Layer*> claims;
    for (const Layer& layer : layers_) {
      if (test(layer)) claims.push_back(&layer);
    }
    prefer(claims, [&](const Layer* layer) {
      const PassName* entry = layer->channels.empty() ? nullptr : entry_for(*layer);
      return entry != nullptr && entry->role == role;
    });
    if (!claims.empty()) return choose(claims, role, why);
  }
  Binding listed{.layer = name, .why = why};
  for (const std::string& word : split(name, ',')) {
    const auto channel = find_channel(word);
    if (!channel) return {};
    listed.channels.push_back(*channel);
  }
  for (const Layer& layer : layers_) {
    if (layer.channels.empty() || layer.channels[0] != listed.channels[0]) continue;
    listed.convention = binding_of(layer, role, why).convention;
    listed.owner = layer.owner;
  }
  if (role == Role::kColor && listed.channels.size() == 4) {
    listed.alpha = listed.channels.back();
    listed.channels.pop_back();
  }
  return listed;
}

Binding Binder::only_pass(Role role) const {
  Binding binding = by_role(role);
  if (binding || !binding.rivals.empty()) return binding;
  std::vector<const Layer*> claims;
  claims.reserve(layers_.size());
  for (const Layer& layer : layers_) claims.push_back(&layer);
  prefer(claims,
         [](const Layer* layer) { return !layer->channels.empty() && layer->name.empty(); });
  return choose(claims, role, "the file's only pass");
}

}  // namespace ssfx

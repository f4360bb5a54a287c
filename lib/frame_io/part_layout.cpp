#include "lib/frame_io/part_layout.h"

#include "lib/exr/exr_chunks.h"
#include "lib/exr/exr_reader.h"
#include "lib/passes/light_channels.h"

namespace ssfx {

namespace {

bool belongs_to_its_part(const Attribute& attribute) {
  return index_among("name|type|view|multiView|chunkCount|version|dwaCompressionLevel|preview",
                     attribute.name) ||
         attribute.name.starts_with("ssfx/") ||
         (attribute.name == "colorInteropID" && attribute.bytes == "data");
}

void mend_metadata(const Channels& channels, std::vector<Part>& parts) {
  const auto is_left = [](const Part& part) { return !part.channels.empty() && !is_carried(part); };
  const auto first = std::ranges::find_if(parts, is_left);
  if (first == parts.end()) return;
  for (const Part& part : parts) {
    const std::string view = part.attributes.text("view");
    for (const Attribute& attribute : is_left(part) || is_carried(part)
                                          ? std::span<const Attribute>()
                                          : part.attributes.list()) {
      const bool is_other_eyes_camera = !view.empty() && view != channels.eye &&
                                        lower(attribute.name).find("worldto") != std::string::npos;
      const bool is_said = std::ranges::any_of(parts, [&](const Part& each) {
        return is_left(each) && each.attributes.find(attribute.name) != nullptr;
      });
      if (!is_said && !belongs_to_its_part(attribute) && !is_other_eyes_camera)
        first->attributes.set(attribute);
    }
  }
  const std::vector<Layer> layers = find_layers({.parts = parts});
  for (Part& part : parts) {
    const bool one_view =
        std::ranges::all_of(layers, [&](const Layer& layer) { return layer.view == channels.eye; });
    if (part.attributes.find("multiView") != nullptr && one_view)
      part.attributes.set_texts("multiView", {channels.eye});
    for (const Cryptomatte& matte : find_cryptomattes(channels.file)) {
      if (std::ranges::any_of(layers, [&](const Layer& layer) { return matte.owns(layer.name); }))
        continue;
      for (const Attribute& attribute : std::vector(part.attributes.list())) {
        if (attribute.name.starts_with(matte.prefix)) part.attributes.take(attribute.name);
      }
    }
  }
}

std::string suffix_of(const Channel& channel) {
  return lower(channel.name.substr(channel.name.rfind('.') + 1));
}

bool would_change(const Channel& channel, Compression compression) {
  if (channel.type == SampleType::kUint) return false;
  if (compression == Compression::kPxr24) return channel.type == SampleType::kFloat;
  if (compression <= Compression::kB44a) return channel.type == SampleType::kHalf;
  return index_among("r|g|b|red|green|blue|y|ry|by", suffix_of(channel)).has_value();
}

std::string unused_name(const std::vector<Part>& parts, const std::string& wanted) {
  std::string name = wanted;
  for (int number = 2; std::ranges::count(parts, name, &Part::name) > 0; ++number)
    name = fmt::format("{}{}", wanted, number);
  return name;
}

}  // namespace

void drop_unkept(Frame& frame, const Strings& keep, std::vector<Part>& parts) {
  const Channels& channels = frame.channels();
  std::vector<ChannelRef> kept = channels.binding(Role::kColor).all_channels();
  for (const std::string& name : keep) {
    // Depth that is derived is kept with what it is derived from.
    const bool is_derived =
        name == "depth" && !channels.offers(Role::kDepth) && channels.has(Role::kPosition);
    const auto role = index_among(kRoleNames, name == "rgba" ? "color"
                                              : is_derived   ? "position"
                                                             : name);
    const Binder binder(channels.file, channels.eye);
    const Binding pass =
        role ? channels.require(static_cast<Role>(*role)) : binder.by_name(name, Role::kMotion);
    if (!pass) {
      fail<FrameError>("{}: --keep: has no pass or layer '{}'{} (it has {})", frame.name(), name,
                       suggestion(name, binder.layer_names()), list_channels(channels.file));
    }
    for (const ChannelRef& channel : pass.all_channels()) kept.push_back(channel);
    for (const Layer& layer : find_layers(channels.file)) {  // A layer is kept whole.
      if (layer.channels.empty() || layer.channels[0] != pass.channels[0] ||
          layer.name != pass.layer)
        continue;
      kept.insert(kept.end(), layer.channels.begin(), layer.channels.end());
      if (layer.alpha) kept.push_back(*layer.alpha);
    }
  }
  for (size_t index = 0; index < parts.size(); ++index) {
    Part& part = parts[index];
    const auto dropped = [&](const Channel& channel) {
      return std::ranges::find(kept, ChannelRef{index, channel.name}) == kept.end();
    };
    if (std::ranges::none_of(part.channels, dropped)) continue;
    if (!std::ranges::all_of(part.channels, dropped)) open_for_changes(part);
    std::erase_if(part.channels, dropped);
  }
  mend_metadata(channels, parts);
}

void name_color_plainly(const Channels& channels, std::vector<Part>& parts) {
  const Binding& color = channels.require(Role::kColor);
  Part& part = parts[color.channels[0].part];
  std::vector<Channel> renamed;
  for (size_t i = 0; i < (color.alpha ? 4 : 3); ++i) {
    const ChannelRef& ref =
        i == 3 ? *color.alpha : color.channels[std::min(i, color.channels.size() - 1)];
    open_for_changes(parts[ref.part]);
    renamed.push_back(*parts[ref.part].find(ref.name));
    renamed.back().name = std::string(1, "RGBA"[i]);
  }
  for (const ChannelRef& ref : color.all_channels()) {
    std::erase_if(parts[ref.part].channels,
                  [&](const Channel& channel) { return channel.name == ref.name; });
  }
  for (Channel& channel : renamed) part.put(std::move(channel));
  // Readers would look for the layers and views that these promise.
  for (const char* name : {"multiView", "BlenderMultiChannel"}) {
    if (part.attributes.take(name) && name[0] == 'B' && part.attributes.find("Software") == nullptr)
      part.attributes.set_text("Software", "Blender");
  }
  if (!part.name().empty())
    part.attributes.set_text("name", part.name() == "rgba" ? "rgba" : unused_name(parts, "rgba"));
}

void protect_data(Frame& frame, std::vector<Part>& parts) {
  if (std::ranges::none_of(parts, &Part::is_lossy)) return;
  const std::vector<ChannelRef> colors = light_channels(frame.channels(), parts);
  for (size_t index = 0, count = parts.size(); index < count; ++index) {
    Part& part = parts[index];
    const Compression lossy = part.compression;
    if (!part.is_lossy() || is_carried(part) || (part.stored && part.stored->compression == lossy))
      continue;
    const auto is_color = [&](const Channel& channel) {
      return std::ranges::count(colors, ChannelRef{index, channel.name}) > 0;
    };
    const auto is_at_risk = [&](const Channel& channel) {
      return !is_color(channel) && would_change(channel, lossy);
    };
    if (std::ranges::none_of(part.channels, is_at_risk)) continue;
    const auto say = [&](std::string_view how) {
      frame.note(fmt::format("{} is lossy, so data passes are stored exactly{}",
                             name_in(kCompressionNames, lossy), how));
    };
    if (std::ranges::none_of(part.channels, is_color)) {
      part.compression = Compression::kZip;
      say(", with zip");
      continue;
    }
    open_for_changes(part);
    // DWA can spare a channel unless a colour in its part ends as it does. One part suits more
    // readers.
    const auto shares_suffix = [&](const Channel& channel) {
      return is_at_risk(channel) && std::ranges::any_of(part.channels, [&](const Channel& other) {
               return is_color(other) && suffix_of(other) == suffix_of(channel);
             });
    };
    if (lossy >= Compression::kDwaa && std::ranges::none_of(part.channels, shares_suffix)) {
      for (Channel& channel : part.channels) channel.exact = is_at_risk(channel);
      say("");
      continue;
    }
    Part data = part;
    std::erase_if(data.channels, is_color);
    std::erase_if(part.channels, std::not_fn(is_color));
    data.compression = Compression::kZip;
    data.attributes.take("preview");
    data.attributes.set_text(
        "name", unused_name(parts, part.name().empty() ? "data" : part.name() + "_data"));
    if (part.name().empty()) part.attributes.set_text("name", unused_name(parts, "rgba"));
    say(fmt::format(", in the part {}", data.name()));
    parts.push_back(std::move(data));
  }
}

}  // namespace ssfx

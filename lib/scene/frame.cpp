#include "lib/scene/frame.h"

#include "lib/base/parallel.h"
#include "lib/exr/exr_codecs.h"
#include "lib/exr/exr_reader.h"
#include "lib/scene/mend.h"

namespace ssfx {
namespace {

bool same_pixels(const Plane& a, const Plane& b) {
  for (int y = 0; y < a.height(); ++y) {
    if (!std::equal(a.row(y), a.row(y) + a.width(), b.row(y))) return false;
  }
  return true;
}

/// "Layer." for "Layer.R".
std::string prefix_of(const std::string& channel) {
  return channel.substr(0, channel.rfind('.') + 1);
}

}  // namespace

Frame::Frame(ImageFile file, ReadOptions overrides, FramePlace where)
    : Scene(Channels(std::move(file), std::move(overrides), where.number), where.number),
      place(std::move(where)),
      tags_(read_color_tags(channels().file, channels().main_part())),
      color_space_(ColorSpace::of(tags_.encoding.primaries, name())) {
  for (const std::string& text : tags_.notes) note(text);
  const Strings views = find_views(channels().file);
  if (views.size() > 1 && channels().overrides.eye.empty()) {
    note(fmt::format("has the views {}; {} is used unless --eye says otherwise", join(views),
                     channels().eye));
  }
  const std::string& layer = channels().binding(Role::kColor).layer;
  if (!layer.starts_with("Composite.") && channels().overrides.passes[Role::kColor].empty() &&
      contains(Binder(channels().file, channels().eye).layer_names(), "Composite.Combined")) {
    note(fmt::format("its colour is taken from {}; --pass color=Composite takes the other", layer));
  }
}

float Frame::fps() const {
  if (const auto given = channels().overrides.fps) return *given;
  for (const char* name :
       {"framesPerSecond", "FramesPerSecond", "nuke/input/frame_rate", "rs/FPS"}) {
    const double rate = channels().file.attributes_with(name).number(name).value_or(0);
    if (rate >= 0.001 && rate <= 1e6) return static_cast<float>(rate);
  }
  return 24;
}

void Frame::load_color() {
  const Binding& binding = channels().require(Role::kColor);
  Part& part = channels().main_part();
  Strings names;
  for (const ChannelRef& channel : binding.all_channels()) names.push_back(channel.name);
  decode(part, names);
  channels().look_for_depth_in_alpha();
  const Box size = bounds();
  if (binding.luminance_chroma && part.stored) {
    const std::string prefix = prefix_of(names[0]);
    std::ranges::copy(decode_luminance_chroma(part, prefix.substr(0, prefix.size() - 1)),
                      color_.begin());
  } else {
    const size_t count = binding.channels.size();
    for (size_t i = 0; i < 3; ++i) {
      const bool repeats = i > 0 && (count == 1 || (i < count && names[i] == names[i - 1]));
      color_[i] = repeats     ? color_[i - 1].clone()
                  : i < count ? channels().plane(binding.channels[i])
                              : Plane(size.width, size.height, 0);
    }
  }
  color_[3] = binding.alpha ? channels().plane(*binding.alpha) : Plane(size.width, size.height, 1);
  for (size_t i = 0; i < 3 && !tags_.encoded; ++i)
    color_[i] = tags_.encoding.transfer.decoded(color_[i], color_[3]);
}

void Frame::mark_encoded(const std::optional<ColorEncoding>& display) {
  tags_ = {display.value_or(ColorEncoding{.for_display = true}), true, true};
  color_space_ = ColorSpace::of(tags_.encoding.primaries, name());
  write_display_tags(channels().file, display);
}

void Frame::mark_linear() {
  if (!tags_.encoded && tags_.encoding.transfer.is_linear()) return;
  tags_ = {{.primaries = tags_.encoding.primaries}, true};
  write_color_tags(channels().file, tags_.encoding);
}

const ColorPlanes& Frame::color() {
  if (!color_[3]) load_color();
  return color_;
}

ColorPlanes& Frame::edit_color() {
  color();
  // The file's own bytes can no longer be copied, and their memory is of use to the effect.
  open_for_changes(channels().main_part());
  color_changed_ = true;
  return color_;
}

void Frame::set_color(ColorPlanes color) {
  color_ = std::move(color);
  color_changed_ = true;
}

void Frame::mend_color() {
  if (mended || !has_color()) return;
  if (const size_t count = count_non_finite(color())) {
    mend(edit_color());
    note(fmt::format("mended {} with NaN or infinite colour", counted(count, "pixel")));
  }
  mended = true;
}

bool Frame::has_alpha() {
  channels().look_for_depth_in_alpha();
  if (channels().binding(Role::kColor).alpha) return true;
  return !is_opaque(color()[3], 1e-5F);
}

Planes<3> Frame::albedo() {
  const ColorPlanes& shaded = color();
  std::vector<Plane> stored{shaded[0], shaded[1], shaded[2]};
  if (channels().offers(Role::kAlbedo)) stored = channels().planes(Role::kAlbedo);
  stored.resize(3, stored.back());
  return unpremultiplied({stored[0], stored[1], stored[2]}, shaded[3]);
}

const std::shared_ptr<const DeepPixels>& Frame::deep_pixels() {
  if (deep_pixels_) return *deep_pixels_;
  const Part& part = channels().main_part();
  const auto in_part = [&](Role role) -> const std::vector<ChannelRef>* {
    const Binding& pass = channels().binding(role);
    return pass && &channels().file.parts[pass.channels[0].part] == &part ? &pass.channels
                                                                          : nullptr;
  };
  const auto* rgb = in_part(Role::kColor);
  const auto* z = in_part(Role::kDepth);
  if (!part.deep || rgb == nullptr || z == nullptr || z->front().name != "Z")
    return deep_pixels_.emplace();
  const auto* ids = in_part(Role::kId);
  DeepPixels pixels =
      read_deep_pixels(part, {rgb->front().name, (*rgb)[rgb->size() / 2].name, rgb->back().name},
                       ids == nullptr ? "" : ids->front().name);
  if (const DepthEncoding& encoding = depth_encoding(); encoding.along_rays) {
    for_each_row(pixels.window.height, [&](int y) {
      for (int x = 0; x < pixels.window.width; ++x) {
        const Vec3 ray = encoding.view.unproject(
            {static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F}, 1);
        for (DeepSample& sample : pixels.rows[y].at(x)) {
          for (float* end : {&sample.front, &sample.back})
            *end /= encoding.view.orthographic ? 1 : length(ray);
        }
      }
    });
  }
  return deep_pixels_.emplace(std::make_shared<const DeepPixels>(std::move(pixels)));
}

void Frame::commit_color() {
  if (!color_changed_) return;
  Part& part = channels().main_part();
  const size_t part_index = &part - channels().file.parts.data();
  const bool writes_alpha = has_alpha() || !channels().has(Role::kColor);
  open_for_changes(part);
  Binding binding = channels().binding(Role::kColor);
  const std::string prefix = binding ? prefix_of(binding.channels[0].name) : "";
  SampleType type = binding ? part.find(binding.channels[0].name)->type : SampleType::kFloat;
  if (type == SampleType::kUint) type = SampleType::kFloat;
  const auto add = [&](char letter) {
    part.put({.name = prefix + letter, .type = type});
    return ChannelRef{part_index, prefix + letter};
  };

  const bool stays_grey = binding.channels.size() == 1 && same_pixels(color_[0], color_[1]) &&
                          same_pixels(color_[0], color_[2]);
  if (binding.luminance_chroma || (binding.channels.size() != 3 && !stays_grey)) {
    // Luminance gives way to red, green and blue. Any other channel stays beside them.
    for (const ChannelRef& old : binding.channels) {
      if (!index_among("Y|RY|BY", old.name.substr(prefix.size()))) continue;
      std::erase_if(part.channels,
                    [&](const Channel& channel) { return channel.name == old.name; });
    }
    binding.channels = {add('R'), add('G'), add('B')};
    binding.luminance_chroma = false;
  }
  if (writes_alpha && !binding.alpha && channels().is_bound({part_index, prefix + 'A'})) {
    note(fmt::format("the new alpha is not written, since {}A holds a pass", prefix));
  } else if (writes_alpha && !binding.alpha) {
    binding.alpha = add('A');
  }

  const auto write = [&](const ChannelRef& ref, const Plane& plane) {
    channels().replace(ref, plane);
    Channel& channel = *channels().file.parts[ref.part].find(ref.name);
    if (channel.type == SampleType::kUint) channel.type = SampleType::kFloat;
  };
  for (size_t i = 0; i < binding.channels.size(); ++i)
    write(binding.channels[i],
          tags_.encoded ? color_[i] : tags_.encoding.transfer.encoded(color_[i], color_[3]));
  if (binding.alpha) write(*binding.alpha, color_[3]);
  channels().bind(Role::kColor, binding);
  for (Part& each : channels().file.parts) each.attributes.take("preview");
  color_changed_ = false;
}

ImageFile& Frame::file() {
  commit_color();
  return channels().file;
}

Channels::Source Frame::source(const std::string& name, const std::string& folder,
                               Content content) {
  commit_color();
  return channels().source(name, folder, content);
}

void Frame::remap(ColorPlanes color, FunctionRef<Box(Box)> window, SourceRow sources) {
  fix_camera();
  set_deep_pixels(nullptr);
  edit_color();
  commit_color();
  for (Part& part : channels().file.parts) {
    Strings skipped;
    for (const ChannelRef& channel : channels().binding(Role::kColor).all_channels()) {
      if (&channels().file.parts[channel.part] == &part && &part == &channels().main_part()) {
        skipped.push_back(channel.name);
      }
    }
    remap_part(part, window(part.data_window), sources, skipped);
    part.display_window = window(part.display_window);
  }
  set_color(std::move(color));
  commit_color();
  forget_passes();
}

void Frame::set_square_pixels() {
  channels().set_pixel_aspect(1);
  if (channels().overrides.pixel_aspect) channels().overrides.options().set("pixel-aspect", "1");
}

void Frame::extend(Box box) {
  const Box from = screen().data;
  const Box to = hull(from, box);
  if (to == from) return;
  check_size(to.width, to.height, channels().main_part().channels.size(), name());
  deep_pixels();
  ColorPlanes grown = edit_color();
  for (Plane& plane : grown) plane = reframed(plane, from, to, 0);
  commit_color();
  reframe_part(channels().main_part(), to);
  set_color(std::move(grown));
  forget_passes();
}

}  // namespace ssfx

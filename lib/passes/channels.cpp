#include "lib/passes/channels.h"

#include <algorithm>

#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"
#include "lib/base/parallel.h"
#include "lib/exr/exr_reader.h"
#include "lib/passes/reframe.h"

namespace ssfx {
namespace {

constexpr const char* kCarriedOrder = "ssfx/channels";
constexpr const char* kCarriedLayer = "ssfx/layer";
constexpr const char* kCarriedWhy = "ssfx/why";

Plane read_channel(ImageFile& file, const ChannelRef& ref, Box window, float fill) {
  Part& part = file.parts[ref.part];
  decode(part);
  const Channel& channel = *part.find(ref.name);
  if (channel.is_subsampled()) {
    fail<FrameError>("{}: channel {} is subsampled, and cannot serve as a pass", file.name,
                     ref.name);
  }
  return reframed(channel.samples.as_plane(), part.data_window, window, fill);
}

std::string alpha_label(Role role) { return name_of(role) + "-alpha"; }

bool is_geometry(Role role) { return role == Role::kDepth || role == Role::kPosition; }

}  // namespace

Channels::Channels(ImageFile image, ReadOptions options, int frame_number)
    : file(std::move(image)), overrides(std::move(options)), frame_number_(frame_number) {
  eye = Binder(file, overrides.eye).eye();
  for (const Role role : kRoles) {
    bind_role(role);
    if (role != Role::kColor) continue;
    const Binding main = has(role) ? binding(role) : Binder(file, eye).by_role(Role::kDepth);
    main_part_ = main ? main.channels[0].part : 0;
  }
  if (renderer().free_names) bind_by_values();

  const Binding& color = binding(Role::kColor);
  const bool may_be_weighted =
      !renderer().trusted_depth && (has(Role::kDepth) || has(Role::kPosition));
  if (color.alpha && may_be_weighted && !carried(alpha_label(Role::kColor), Role::kColor)) {
    carry(alpha_label(Role::kColor), file, {.channels = {*color.alpha}});
  }
}

void Channels::bind_role(Role role) {
  const std::string label = name_of(role);
  if (overrides.passes[role].empty()) {
    bindings_[role] = carried(label, role);
    if (!has(role)) bindings_[role] = Binder(file, eye).by_role(role, binding(Role::kColor));
    return;
  }
  const Content content =
      role == Role::kColor || role == Role::kAlbedo ? Content::kColor : Content::kData;
  Found found = find(overrides.passes[role], "", role, content);
  const size_t count = found.binding.channels.size();
  const size_t wanted = role == Role::kNormal || role == Role::kPosition ? 3
                        : role == Role::kMotion || role == Role::kUv     ? 2
                                                                         : 1;
  if (count < wanted) {
    fail<FrameError>("{}: --pass {}={}: has {}, and {} takes {}", file.name, label,
                     overrides.passes[role], counted(count, "channel"), label, wanted);
  }
  if (role == Role::kColor && found.other) {  // It takes the place of the file's own colour.
    const Binding own = Binder(file, eye).by_role(role);
    Part& part = file.parts[own ? own.channels[0].part : 0];
    open_for_changes(part);
    const std::vector<ChannelRef> theirs = found.binding.all_channels();
    const std::vector<ChannelRef> ours = own.all_channels();
    for (size_t i = 0; i < (found.binding.alpha ? 4 : 3); ++i) {
      const ChannelRef& from = i == 3 ? theirs.back() : theirs[std::min(i, count - 1)];
      part.put({.name = own.channels.size() == 3 && i < ours.size() ? ours[i].name
                                                                    : std::string(1, "RGBA"[i]),
                .type = found.other->parts[from.part].find(from.name)->type,
                .samples = Samples(read_channel(*found.other, from, part.data_window, 0).clone())});
    }
    overrides.forget_pass(role);
    return bind_role(role);
  }
  // A pass that lies in the colour's channels would change with them.
  const std::vector<ChannelRef> color = binding(Role::kColor).all_channels();
  const bool in_color =
      std::ranges::find_first_of(found.binding.channels, color) != found.binding.channels.end();
  if (!found.other && !in_color) return bind(role, found.binding);

  if (found.other) found.binding.why = "from " + found.other->name;
  carry(label, found.other ? *found.other : file, found.binding);
  if (found.other && is_geometry(role)) {
    const auto alpha = Binder(*found.other, "").by_role(Role::kColor).alpha;
    if (alpha) carry(alpha_label(role), *found.other, {.channels = {*alpha}});
  }
  overrides.forget_pass(role);
  bindings_[role] = carried(label, role);
}

void Channels::bind_by_values() {
  for (const Binding& vectors : Binder(file, eye).unnamed_vectors()) {
    const Planes<3> xyz{plane(vectors.channels[0]), plane(vectors.channels[1]),
                        plane(vectors.channels[2])};
    int unit = 0;
    int other = 0;
    for (int y = 0; y < xyz[0].height(); y += 2) {
      for (int x = 0; x < xyz[0].width(); x += 2) {
        const float size = length(vec3_at(xyz, x, y));
        if (size > 0) ++(std::abs(size - 1) < 0.02F ? unit : other);
      }
    }
    Binding& role = bindings_[unit > other ? Role::kNormal : Role::kPosition];
    if (role.why == vectors.why) role = {.why = role.why, .rivals = {role.layer, vectors.layer}};
    if (role.why.empty()) role = vectors;
  }
}

void Channels::carry(const std::string& label, ImageFile& from, const Binding& binding) {
  const Part& origin = from.parts[binding.channels[0].part];
  Part part{.attributes = origin.attributes,
            .data_window = main_part().data_window,
            .display_window = main_part().display_window};
  // Parts of one file must agree on these.
  for (const char* shared : {"pixelAspectRatio", "chromaticities", "timeCode"}) {
    part.attributes.take(shared);
    if (const Attribute* own = file.parts[0].attributes.find(shared)) part.attributes.set(*own);
  }
  for (const char* name : {"view", "multiView"}) part.attributes.take(name);
  Strings order;
  for (const ChannelRef& channel : binding.channels) {
    order.push_back(channel.name);
    const float fill = label == name_of(Role::kDepth) ? std::nanf("") : 0;
    part.put({.name = channel.name,
              .type = SampleType::kFloat,
              .samples = Samples(read_channel(from, channel, part.data_window, fill).clone())});
  }
  part.attributes.set_text("name", std::string(kCarriedPrefix) + label);
  part.attributes.set_texts(kCarriedOrder, order);
  part.attributes.set_text(kCarriedLayer, binding.layer);
  part.attributes.set_text(kCarriedWhy, binding.why);
  const auto earlier = std::ranges::find(file.parts, part.name(), &Part::name);
  if (earlier == file.parts.end()) return file.parts.push_back(std::move(part));
  *earlier = std::move(part);
}

Binding Channels::carried(const std::string& label, Role role) const {
  const auto part = std::ranges::find(file.parts, std::string(kCarriedPrefix) + label, &Part::name);
  if (part == file.parts.end()) return {};
  // Under its own names, it implies what it did in its own file.
  ImageFile alone{.parts = {*part}};
  alone.parts[0].attributes.take("name");
  Binding binding =
      Binder(alone, "").by_name(join(part->attributes.texts(kCarriedOrder), ","), role);
  for (ChannelRef& channel : binding.channels) channel.part = part - file.parts.begin();
  binding.alpha.reset();
  binding.layer = part->attributes.text(kCarriedLayer);
  binding.why = part->attributes.text(kCarriedWhy);
  return binding;
}

Channels::Found Channels::find(const std::string& name, const std::string& folder, Role role,
                               Content content) {
  const Binder binder(file, eye);
  Found found{.binding = binder.by_name(name, role)};
  if (!found.binding && found.binding.rivals.empty()) {
    const auto path_of = [&](const std::string& text) {
      return path_for_frame(resolve_path(folder, text), frame_number_);
    };
    const size_t colon = file_exists(path_of(name)) ? std::string::npos : name.rfind(':');
    const std::string path = path_of(name.substr(0, colon));
    if (!file_exists(path) && has_image_extension(path)) fail<FileError>("{}: no such file", path);
    if (!file_exists(path)) {
      fail<FrameError>("{}: has no layer, part or channel '{}', nor is that a file{} (it has {})",
                       file.name, name, suggestion(name, binder.layer_names()),
                       list_channels(file));
    }
    const ImageFile& other = found.other.emplace(read_image(path, content));
    const Binder theirs(other, contains(find_views(other), eye) ? eye : "");
    found.binding = colon == std::string::npos ? theirs.only_pass(role)
                                               : theirs.by_name(name.substr(colon + 1), role);
    if (!found.binding && found.binding.rivals.empty()) {
      fail<FrameError>("{}: has no layer '{}'; it has {}", path, name.substr(colon + 1),
                       list_channels(other));
    }
    const Box size = other.parts[0].display_window;
    const Box wanted = main_part().display_window;
    check_same_display(path, {wanted.x, wanted.y, size.width, size.height}, file.name, wanted);
    for (Part& part :
         found.other->parts) {  // PNG has no origin: the display windows are laid on each other.
      if (!other.raster_type) continue;
      part.data_window.x += wanted.x - size.x;
      part.data_window.y += wanted.y - size.y;
    }
  }
  if (!found.binding) {
    fail<FrameError>("{}: '{}' could be {}; name one{}", file.name, name,
                     join(found.binding.rivals, " or "), found.other ? " as FILE:LAYER" : "");
  }
  return found;
}

const Binding& Channels::require(Role role) const {
  const Binding& found = binding(role);
  if (found) return found;
  if (!found.rivals.empty()) {
    fail<FrameError>("{}: its {} could be {}; choose one with --pass {}=NAME", file.name,
                     name_of(role), join(found.rivals, " or "), name_of(role));
  }
  fail<FrameError>("{0}: has no {1} pass; supply one with --pass {1}=SOURCE (its channels are {2})",
                   file.name, name_of(role), list_channels(file));
}

Screen Channels::screen() const {
  const Part& part = main_part();
  const double aspect = part.attributes.number("pixelAspectRatio").value_or(1);
  return {part.data_window, part.display_window,
          aspect >= 0.01 && aspect <= 100 ? static_cast<float>(aspect) : 1};
}

const Renderer& Channels::renderer(Role role) const {
  return identify_renderer(file,
                           has(role) ? file.parts[binding(role).channels[0].part] : main_part());
}

Plane Channels::plane(const ChannelRef& channel, float fill) {
  return read_channel(file, channel, main_part().data_window, fill);
}

std::vector<Plane> Channels::planes(Role role, float fill) {
  std::vector<Plane> result;
  for (const ChannelRef& channel : require(role).channels) result.push_back(plane(channel, fill));
  return result;
}

Plane Channels::plane_to_edit(const ChannelRef& channel) {
  const Plane pixels = plane(channel);
  const Samples& samples = file.parts[channel.part].find(channel.name)->samples;
  const bool is_stored = samples.row(0) == Samples(pixels).row(0);
  return pixels.buffer().holders() > (is_stored ? 2 : 1) ? pixels.clone() : pixels;
}

Plane Channels::original_alpha(Role role) {
  for (const Role owner : {role, Role::kColor}) {
    const Binding alpha = carried(alpha_label(owner), owner);
    if (alpha && !plane(alpha.channels[0]).is_uniform()) return plane(alpha.channels[0]);
  }
  return {};
}

void Channels::edit_original_alphas(FunctionRef<void(Plane&)> edit) {
  for (const Role owner : {Role::kColor, Role::kDepth, Role::kPosition}) {
    const Binding binding = carried(alpha_label(owner), owner);
    if (!binding) continue;
    Plane alpha = plane_to_edit(binding.channels[0]);
    edit(alpha);
    replace(binding.channels[0], alpha);
  }
}

void Channels::replace(const ChannelRef& channel, const Plane& plane) {
  const Box window = main_part().data_window;
  Part& part = file.parts[channel.part];
  open_for_changes(part);
  if (part.data_window == window) return part.find(channel.name)->replace(Samples(plane));
  reframe_part(part, hull(part.data_window, window));
  Plane whole = part.find(channel.name)->samples.as_plane().clone();
  for_each_row(window.height, [&](int y) {
    std::copy_n(plane.row(y), window.width,
                whole.row(y + window.y - part.data_window.y) + (window.x - part.data_window.x));
  });
  part.find(channel.name)->replace(Samples(whole));
}

MotionKind Channels::motion_kind() const {
  const MotionKind usual = renderer(Role::kMotion).motion;
  const Binding& motion = binding(Role::kMotion);
  return motion.convention.motion.value_or(
      motion.channels.size() == 4 && usual == MotionKind::kForward ? MotionKind::kBothWays : usual);
}

Channels::Source Channels::Source::copied() const {
  Source copy = *this;
  for (Plane& plane : copy.planes) plane = plane.clone();
  if (alpha) copy.alpha = alpha.clone();
  return copy;
}

Channels::Source Channels::source(const std::string& name, const std::string& folder,
                                  Content content) {
  Found found = find(name, folder, Role::kColor, content);
  ImageFile& from = found.other ? *found.other : file;
  const auto read = [&](const ChannelRef& channel) {
    return read_channel(from, channel, main_part().data_window, 0);
  };
  Source result{.color_space = ColorSpace::of(from, from.parts[found.binding.channels[0].part])};
  for (const ChannelRef& channel : found.binding.channels) result.planes.push_back(read(channel));
  if (found.binding.alpha) result.alpha = read(*found.binding.alpha);
  return result;
}

}  // namespace ssfx

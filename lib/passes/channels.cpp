#include "lib/passes/channels.h"

#include <algorithm>
#include <filesystem>

#include "lib/base/parallel.h"
#include "lib/exr/exr_reader.h"
#include "lib/passes/reframe.h"

namespace ssfx {
namespace {

constexpr const char* kCarriedOrder = "ssfx/channels";
constexpr const char* kCarriedLayer = "ssfx/layer";
constexpr const char* kCarriedFile = "ssfx/source";
constexpr const char* kCarriedWhy = "ssfx/why";

std::string alpha_label(Role role) { return name_of(role) + "-alpha"; }

bool is_geometry(Role role) { return role == Role::kDepth || role == Role::kPosition; }

}  // namespace

Channels::Channels(ImageFile image, ReadOptions options, int frame_number)
    : file(std::move(image)),
      overrides(std::move(options)),
      as_read(overrides),
      frame_number_(frame_number) {
  for (const std::string& note : overrides.notes) file.note(note);
  embed_manifests(file);
  if (overrides.pixel_aspect) set_pixel_aspect(*overrides.pixel_aspect);
  eye = Binder(file, overrides.eye).eye();
  for (const Role role : kRoles) {
    bind_role(role);
    if (role != Role::kColor) continue;
    const Binding main = has(role) ? binding(role) : Binder(file, eye).by_role(Role::kDepth);
    main_part_ = main ? main.channels[0].part : 0;
  }
  if (renderer().free_names) bind_by_values();
  if (!overrides.passes_folder.empty()) bind_pass_files();
  note_guesses();

  const Binding& color = binding(Role::kColor);
  const bool may_be_weighted =
      (!renderer().trusted_depth && (has(Role::kDepth) || has(Role::kPosition))) ||
      binding(Role::kDepth).convention.filtered;
  if (color.alpha && may_be_weighted && !main_part().is_deep &&
      !carried(alpha_label(Role::kColor), Role::kColor)) {
    carry(alpha_label(Role::kColor), file, {.channels = {*color.alpha}});
  }
}

void Channels::bind_role(Role role) {
  const std::string label = name_of(role);
  if (overrides.passes[role].empty()) {
    bindings_[role] = carried(label, role);
    if (!has(role) && role == Role::kDepth && overrides.depth_kind == DepthKind::kMist) {
      bindings_[role] = Binder(file, eye).by_name("Mist", role);
    }
    if (!has(role)) bindings_[role] = Binder(file, eye).by_role(role, binding(Role::kColor));
    return;
  }
  const Content content =
      role == Role::kColor || role == Role::kAlbedo ? Content::kColor : Content::kData;
  Found found = find(overrides.passes[role], "", role, content,
                     role == Role::kColor ? overrides.input_space : std::nullopt);
  const size_t count = found.binding.channels.size();
  const size_t wanted = least_channels(role);
  if (count < wanted) {
    fail<FrameError>("{}: --pass {}={}: has {}, and {} takes {}", file.name, label,
                     overrides.passes[role], counted(count, "channel"), label, wanted);
  }
  if (role == Role::kColor && found.other) {  // It takes the place of the file's own colour.
    adopt_color(*found.other, found.binding);
    overrides.forget_pass(role);
    return bind_role(role);
  }
  Binding& own_color = bindings_[Role::kColor];
  if (role != Role::kColor && !found.other && own_color.alpha == found.binding.channels[0] &&
      count == 1) {
    own_color.alpha.reset();  // It is no coverage.
  }
  // A pass that lies in the colour's channels would change with them.
  const std::vector<ChannelRef> color = binding(Role::kColor).all_channels();
  const bool in_color =
      std::ranges::find_first_of(found.binding.channels, color) != found.binding.channels.end();
  if (!found.other && !in_color) return bind(role, found.binding);

  if (found.other) {
    found.binding.why = "from " + found.other->name;
    const Part& part = found.other->parts[found.binding.channels[0].part];
    if (role == Role::kAlbedo && found.binding.channels.size() == 3) {
      Source albedo;
      for (const ChannelRef& ref : found.binding.channels)
        albedo.planes.push_back(read_channel(*found.other, ref, part.data_window, 0));
      convert_color(albedo, *found.other, part);
      for (size_t i = 0; i < 3; ++i) {
        const ChannelRef& ref = found.binding.channels[i];
        found.other->parts[ref.part].find(ref.name)->replace(Samples(albedo.planes[i]));
      }
    }
  }
  carry(label, found.other ? *found.other : file, found.binding);
  if (found.other && is_geometry(role)) {
    const auto alpha = Binder(*found.other, "").by_role(Role::kColor).alpha;
    if (alpha) carry(alpha_label(role), *found.other, {.channels = {*alpha}});
  }
  overrides.forget_pass(role);
  bindings_[role] = carried(label, role);
}

void Channels::bind_by_values() {
  const Binder binder(file, eye);
  if (!offers(Role::kDepth)) bindings_[Role::kDepth] = binder.unnamed_scalar(Role::kDepth);
  ByRole<std::vector<Binding>> claims;
  for (const Binding& vectors : binder.vectors()) {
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
    // The pixel filter shortens normals on edges, but a position is seldom of unit length.
    claims[3 * unit > other ? Role::kNormal : Role::kPosition].push_back(vectors);
  }
  for (const Role role : {Role::kNormal, Role::kPosition}) {
    if (!overrides.passes[role].empty() || carried(name_of(role), role)) continue;
    const auto claimed = [&](Role as) {
      return has(role) &&
             std::ranges::count(claims[as], binding(role).channels, &Binding::channels) > 0;
    };
    const bool refuted = claimed(role == Role::kNormal ? Role::kPosition : Role::kNormal);
    if (has(role) && !refuted) continue;
    bindings_[role] = claims[role].size() == 1 ? claims[role][0] : Binding{};
    bindings_[role].convention = {};
    for (const Binding& rival : claims[role].size() > 1 ? claims[role] : std::vector<Binding>{})
      bindings_[role].rivals.push_back(rival.layer);
  }
}

void Channels::note_guesses() {
  for (const Role role : kRoles) {
    if (has(role) && binding(role).convention.guessed && overrides.passes[role].empty() &&
        !is_carried(file.parts[binding(role).channels[0].part])) {
      file.note(fmt::format("{0} is taken for the {1} pass; --pass {1}=SOURCE chooses another",
                            binding(role).layer, name_of(role)));
    }
  }
  const auto unused = [&](bool given, std::string_view option, bool applies,
                          std::string_view reason) {
    if (given && !applies) file.note(fmt::format("--{} is ignored: {}", option, reason));
  };
  unused(!overrides.eye.empty(), "eye", !find_views(file).empty(), "the file has only one view");
  unused(overrides.normal_space && !overrides.are_defaults, "normal-space", offers(Role::kNormal),
         "there is no normal pass");
  unused(overrides.depth_kind && !overrides.are_defaults, "depth-kind", offers(Role::kDepth),
         "there is no depth pass");
  unused(overrides.motion_kind.has_value(), "motion-kind", offers(Role::kMotion),
         "there is no motion pass");
  unused(overrides.motion_scale.has_value(), "motion-scale", offers(Role::kMotion),
         "there is no motion pass");
}

void Channels::look_for_depth_in_alpha() {
  Binding& color = bindings_[Role::kColor];
  if (std::exchange(alpha_was_checked_, true) || !color.alpha || offers(Role::kDepth) ||
      offers(Role::kPosition))
    return;
  const Plane alpha = plane(*color.alpha);
  int balance = 0;
  for (int y = 0; y < alpha.height(); y += 1 + alpha.height() / 64) {
    for (int x = 0; x < alpha.width(); x += 1 + alpha.width() / 64) {
      if (alpha.at(x, y) > 0) balance += alpha.at(x, y) > 1.5F ? 1 : -1;
    }
  }
  if (balance <= 0 || alpha.is_uniform()) return;
  file.note(fmt::format("{} is mostly far above 1, so it is taken for depth and not for alpha",
                        color.alpha->name));
  bindings_[Role::kDepth] = {
      .channels = {*color.alpha}, .layer = color.alpha->name, .why = "by its values"};
  color.alpha.reset();
}

bool Channels::is_bound(const ChannelRef& channel) const {
  return std::ranges::any_of(kRoles, [&](Role role) {
    return std::ranges::count(binding(role).all_channels(), channel) > 0;
  });
}

void Channels::set_pixel_aspect(float aspect) {
  for (Part& part : file.parts) part.attributes.set({"pixelAspectRatio", "float", packed(aspect)});
}

Samples Channels::ids(Role role) {
  const ChannelRef& channel = require(role).channels[0];
  Samples stored = read_samples(file, channel, main_part().data_window);
  if (stored.type() == SampleType::kUint) return stored;
  const Plane values = stored.as_plane();
  Samples whole(SampleType::kUint, values.width(), values.height());
  for_each_row(values.height(), [&](int y) {
    auto* row = reinterpret_cast<uint32_t*>(whole.row(y));
    for (int x = 0; x < values.width(); ++x)
      row[x] = std::abs(values.at(x, y)) < 5e9F
                   ? static_cast<uint32_t>(std::llround(values.at(x, y)))
                   : 0;
  });
  return whole;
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
    const bool is_whole = from.parts[channel.part].find(channel.name)->type == SampleType::kUint;
    if (is_whole && label == name_of(Role::kId)) {
      part.put({.name = channel.name,
                .type = SampleType::kUint,
                .samples = read_samples(from, channel, part.data_window)});
      continue;
    }
    const Plane values = read_channel(from, channel, part.data_window,
                                      label == name_of(Role::kDepth) ? std::nanf("") : 0);
    // An id in a PNG is its code, and not a share of white.
    const float scale = label != name_of(Role::kId)               ? 1
                        : from.raster_type == RasterType::kUint8  ? 255
                        : from.raster_type == RasterType::kUint16 ? 65535
                                                                  : 1;
    part.put({.name = channel.name,
              .type = SampleType::kFloat,
              .samples = Samples(scale == 1 ? values.clone()
                                            : plane_of(values.bounds(), [&](int x, int y) {
                                                return std::round(values.at(x, y) * scale);
                                              }))});
  }
  if (&from != &file)
    part.attributes.set_text(kCarriedFile, std::filesystem::path(from.name).stem());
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
  // A pass that is plain R, G and B in a file of its own may be named by that: Vector0003.exr.
  for (std::string word : split(part->attributes.text(kCarriedFile), '.')) {
    word.erase(word.find_last_not_of("0123456789") + 1);
    for (const std::string& name : {word, word.substr(word.rfind('_') + 1)}) {
      const PassName* entry = find_pass_name(name, false);
      if (entry != nullptr && entry->role == role && binding.convention.names.empty())
        binding.convention = *entry;
    }
  }
  binding.layer = part->attributes.text(kCarriedLayer);
  binding.why = part->attributes.text(kCarriedWhy);
  return binding;
}

const Binding& Channels::require(Role role) const {
  const Binding& found = binding(role);
  if (found) return found;
  if (!found.rivals.empty()) {
    fail<FrameError>("{}: its {} could be {}; choose one with --pass {}=NAME", file.name,
                     name_of(role), join(found.rivals, " or "), name_of(role));
  }
  if (role == Role::kDepth && Binder(file, eye).by_name("Mist", role)) {
    fail<FrameError>(
        "{}: has no depth pass; to use its mist pass, give --depth-kind mist --clip START,END, or "
        "supply one with --pass depth=SOURCE (its channels are {})",
        file.name, list_channels(file));
  }
  fail<FrameError>(
      "{0}: has no {1} pass; supply one with --pass {1}=SOURCE{3} (its channels are {2})",
      file.name, name_of(role), list_channels(file), hint_for(role));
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

MotionKind Channels::stated_motion_kind() const {
  if (overrides.motion_kind) return *overrides.motion_kind;
  const MotionKind usual = renderer(Role::kMotion).motion;
  const Binding& motion = binding(Role::kMotion);
  return motion.convention.motion.value_or(
      motion.channels.size() == 4 && usual == MotionKind::kForward ? MotionKind::kBothWays : usual);
}

}  // namespace ssfx

// Finds what a SOURCE names: a layer or channels of this file, or another file.
#include <filesystem>

#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"
#include "lib/base/parallel.h"
#include "lib/exr/exr_reader.h"
#include "lib/passes/channels.h"
#include "lib/passes/pass_files.h"
#include "lib/passes/reframe.h"

namespace ssfx {

namespace {

/// Makes a matte or a map as small as the frame has become, if it is as large as that was. A block
/// becomes its mean, or for whole numbers, its middle sample.
void shrink_to_proxy(ImageFile& file, int factor, Box wanted) {
  const Box display = file.parts[0].display_window;
  if (display == wanted || ceil_div(display.width, factor) != wanted.width ||
      ceil_div(display.height, factor) != wanted.height)
    return;
  for (size_t index = 0; index < file.parts.size(); ++index) {
    Part& part = file.parts[index];
    open_for_changes(part);
    for (Channel& channel : part.channels) {
      fill_in_subsampled(channel, part.data_window);
      const Plane full = read_channel(file, {index, channel.name}, display, 0);
      const int side = channel.type == SampleType::kUint ? 1 : factor;
      channel.replace(Samples(plane_of({0, 0, wanted.width, wanted.height}, [&](int x, int y) {
        float sum = 0;
        for (int i = 0; i < side * side; ++i)
          sum += full.clamped(x * factor + (factor - side) / 2 + i % side,
                              y * factor + (factor - side) / 2 + i / side);
        return sum / static_cast<float>(side * side);
      })));
    }
    part.data_window = part.display_window = wanted;
  }
}

}  // namespace

Channels::Found Channels::find(const std::string& name, const std::string& folder, Role role,
                               Content content, const std::optional<ColorEncoding>& encoding) {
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
    ImageFile& other = found.other.emplace(read_image(path, content, encoding));
    for (const std::string& note : other.notes) file.note(fmt::format("{}: {}", path, note));
    const Binder theirs(other, contains(find_views(other), eye) ? eye : "");
    found.binding = colon == std::string::npos ? theirs.only_pass(role)
                                               : theirs.by_name(name.substr(colon + 1), role);
    if (!found.binding && found.binding.rivals.empty()) {
      fail<FrameError>("{}: has no layer '{}'; it has {}", path, name.substr(colon + 1),
                       list_channels(other));
    }
    const Box wanted = main_part().display_window;
    if (overrides.proxy > 1) shrink_to_proxy(other, overrides.proxy, wanted);
    const Box size = other.parts[0].display_window;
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

void Channels::bind_pass_files() {
  const std::string folder = overrides.passes_folder;
  if (!is_folder(folder)) fail<FileError>("--passes: {} is not a folder", folder);
  overrides.forget_passes_folder();  // What it finds is carried along.
  const ByRole<PassFile> found =
      find_pass_files(folder, file.name, frame_number_, overrides.depth_kind == DepthKind::kMist);
  for (const Role role : kRoles) {
    const PassFile& pass = found[role];
    if (offers(role) || pass.path.empty()) continue;
    if (!pass.rivals.empty()) {
      bindings_[role].rivals = pass.rivals;
      bindings_[role].rivals.push_back(pass.path);
      continue;
    }
    if (pass.guessed)
      file.note(fmt::format(
          "the files named {0} are taken for the {1} pass; --pass {1}=FILE chooses others",
          pass.name, name_of(role)));
    overrides.passes[role] = pass.path;
    bind_role(role);
  }
  if (std::ranges::all_of(kRoles, [&](Role role) { return found[role].path.empty(); }))
    file.note(fmt::format("--passes: no file in {} is named as a pass of this frame", folder));
}

std::string Channels::hint_for(Role role) const {
  if (!as_read.passes_folder.empty())
    return fmt::format("; {} has no such file for frame {}", as_read.passes_folder, frame_number_);
  if (!file_exists(file.name)) return "";
  std::filesystem::path folder = std::filesystem::path(file.name).parent_path();
  if (folder.empty()) folder = ".";
  // The colour may have a folder of its own, beside the others.
  const PassName* own = find_pass_name(folder.filename().string());
  Strings places{folder};
  if (own != nullptr && folder != ".")
    places.push_back(folder.has_parent_path() ? folder.parent_path() : ".");
  for (const std::string& place : places) {
    const std::string path = find_pass_files(place, file.name, frame_number_, false)[role].path;
    if (!path.empty())
      return fmt::format(", or give --passes {}, which finds {}", shell_quoted(place), path);
  }
  return "";
}

Channels::Source Channels::Source::copied() const {
  Source copy = *this;
  for (Plane& plane : copy.planes) plane = plane.clone();
  if (alpha) copy.alpha = alpha.clone();
  return copy;
}

void Channels::convert_color(Source& source, const ImageFile& from, const Part& part) {
  const ColorTags theirs = read_color_tags(from, part);
  for (const std::string& note : &from == &file ? Strings{} : theirs.notes)
    file.note(from.name + ": " + note);
  if (&from != &file || !theirs.encoded) {
    for (Plane& plane : source.planes)
      plane = theirs.encoding.transfer.decoded(plane, source.alpha);
  }
  // An EXR that says nothing is taken to be of the same shot.
  if (source.planes.size() != 3 || !(theirs.stated || from.raster_type)) return;
  const ColorSpace ours =
      ColorSpace::of(read_color_tags(file, main_part()).encoding.primaries, file.name);
  const ColorSpace space = ColorSpace::of(theirs.encoding.primaries, from.name);
  if (space.to_rec709 == ours.to_rec709) return;
  const Planes<3> before{source.planes[0], source.planes[1], source.planes[2]};
  const Mat3 change = ours.from_rec709 * space.to_rec709;
  for (int i = 0; i < 3; ++i) {
    source.planes[i] = plane_of(before[0].bounds(),
                                [&](int x, int y) { return (change * vec3_at(before, x, y))[i]; });
  }
}

Channels::Source Channels::source(const std::string& name, const std::string& folder,
                                  Content content) {
  Found found = find(name, folder, Role::kColor, content);
  ImageFile& from = found.other ? *found.other : file;
  const auto read = [&](const ChannelRef& channel) {
    return read_channel(from, channel, main_part().data_window, 0);
  };
  Source result;
  for (const ChannelRef& channel : found.binding.channels) result.planes.push_back(read(channel));
  if (found.binding.alpha) result.alpha = read(*found.binding.alpha);
  if (content == Content::kColor)
    convert_color(result, from, from.parts[found.binding.channels[0].part]);
  return result;
}

void Channels::adopt_color(ImageFile& other, const Binding& theirs) {
  const Binding own = Binder(file, eye).by_role(Role::kColor);
  Part& part = file.parts[own ? own.channels[0].part : 0];
  open_for_changes(part);
  const std::vector<ChannelRef> ours = own.all_channels();
  for (size_t i = 0; i < (theirs.alpha ? 4 : 3); ++i) {
    const ChannelRef& from =
        i == 3 ? *theirs.alpha : theirs.channels[std::min(i, theirs.channels.size() - 1)];
    const bool replaces = own.channels.size() == 3 && i < ours.size();
    const std::string prefix =
        own.channels.size() == 3 ? ours[0].name.substr(0, ours[0].name.rfind('.') + 1) : "";
    part.put({.name = replaces ? ours[i].name : prefix + "RGBA"[i],
              .type = other.parts[from.part].find(from.name)->type,
              .samples = Samples(read_channel(other, from, part.data_window, 0).clone())});
  }
  // What the colour means comes with it.
  if (overrides.input_space && !other.raster_type) write_color_tags(other, *overrides.input_space);
  if (other.raster_type) overrides.forget_input_space();
  const ColorTags tags = read_color_tags(other, other.parts[theirs.channels[0].part]);
  for (const std::string& note : tags.notes) file.note(other.name + ": " + note);
  if (tags.encoded) {
    write_display_tags(
        file, tags.encoding.transfer.is_linear() ? std::nullopt : std::optional(tags.encoding));
  } else if (tags.stated || read_color_tags(file, part).stated) {
    write_color_tags(file, tags.encoding);
  }
  for (Part& each : file.parts) each.attributes.take("preview");
}

}  // namespace ssfx

#include "lib/frame_io/frame_reader.h"

#include "lib/base/files.h"
#include "lib/frame_io/pipe_format.h"

namespace ssfx {

Frame read_frame(const std::string& path, const ReadOptions& overrides, FramePlace place,
                 Content content) {
  return receive_frame(read_image(path, content, overrides.input_space), overrides,
                       std::move(place));
}

std::pair<std::string, std::string> split_layer(const std::string& source) {
  const size_t colon = source.rfind(':');
  if (colon == std::string::npos || file_exists(source) ||
      !has_image_extension(source.substr(0, colon)))
    return {source, ""};
  return {source.substr(0, colon), source.substr(colon + 1)};
}

Frame read_companion(const std::string& source, const Frame& frame) {
  const auto [path, layer] = split_layer(source);
  ImageFile image = read_image(path);
  ReadOptions overrides = frame.channels().overrides;
  // It shares what the user says of the frame, unless it says for itself.
  if (image.raster_type || read_color_tags(image, image.parts[0]).stated)
    overrides.forget_input_space();
  overrides.notes.clear();
  overrides.are_defaults = true;
  if (find_views(image).empty()) overrides.eye.clear();
  for (const Role role : kRoles) {
    const std::string& pass = overrides.passes[role];
    if (!pass.empty() && !Binder(image, overrides.eye).by_name(pass, role))
      overrides.forget_pass(role);
  }
  if (!layer.empty()) {
    overrides.forget_pass(Role::kColor);
    overrides.passes[Role::kColor] = layer;
  }
  Frame other = receive_frame(std::move(image), overrides, frame.place);
  check_same_display(path, other.screen().display, frame.name(), frame.screen().display);
  return other;
}

}  // namespace ssfx

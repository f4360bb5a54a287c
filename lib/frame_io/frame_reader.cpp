#include "lib/frame_io/frame_reader.h"

#include "lib/frame_io/pipe_format.h"

namespace ssfx {

Frame read_frame(const std::string& path, const ReadOptions& overrides, FramePlace place,
                 Content content) {
  return receive_frame(read_image(path, content, overrides.input_space), overrides,
                       std::move(place));
}

Frame read_companion(const std::string& path, const Frame& frame) {
  ImageFile image = read_image(path);
  ReadOptions overrides = frame.channels().overrides;
  // It shares what the user says of the frame, unless it says for itself.
  if (image.raster_type || read_color_tags(image, image.parts[0]).stated)
    overrides.forget_input_space();
  overrides.notes.clear();
  overrides.are_defaults = true;
  if (find_views(image).empty()) overrides.eye.clear();
  for (const Role role : kRoles) {
    const std::string& source = overrides.passes[role];
    if (!source.empty() && !Binder(image, overrides.eye).by_name(source, role))
      overrides.forget_pass(role);
  }
  Frame other = receive_frame(std::move(image), overrides, frame.place);
  check_same_display(path, other.screen().display, frame.name(), frame.screen().display);
  return other;
}

}  // namespace ssfx

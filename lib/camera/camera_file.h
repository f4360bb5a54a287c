#pragma once

#include "lib/camera/camera.h"

namespace ssfx {

/// Reads a camera's JSON: `position`, `forward`, `up`, and `fov` or `ortho_width`, in a
/// right-handed world. Throws a UsageError that names the file, and the line where there is one.
Camera parse_camera(const std::string& text, const Screen& screen, const std::string& name);

Camera read_camera_file(const std::string& path, const Screen& screen);

/// Throws what reading the file for any frame would.
void check_camera_file(const std::string& path);

}  // namespace ssfx

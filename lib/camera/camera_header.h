#pragma once

#include "lib/camera/camera.h"
#include "lib/image/attributes.h"

namespace ssfx {

/// The camera that a part's attributes state, in any renderer's convention. It may be half of
/// one: a lens without a place, or a place without a lens.
std::optional<Camera> camera_from_header(const Attributes& header, const Screen& screen);

/// Has the header tell this camera: exactly for ssfx, and in the standard matrices if it has those.
void write_camera(const Camera& camera, Attributes& header);

/// A camera as 19 floats. docs/shots.md lists them.
Attribute camera_attribute(const std::string& name, const Camera& camera);
std::optional<Camera> camera_in_attribute(const Attributes& header, std::string_view name,
                                          const std::string& source);

}  // namespace ssfx

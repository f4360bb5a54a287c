#pragma once

#include "lib/camera/camera.h"
#include "lib/image/attributes.h"

namespace ssfx {

/// The camera that a part's attributes state, in any renderer's convention. It may be half of
/// one: a lens without a place, or a place without a lens.
std::optional<Camera> camera_from_header(const Attributes& header, const Screen& screen);

}  // namespace ssfx

#pragma once

#include "lib/scene/frame.h"

namespace ssfx {

/// The frame in a file of any format, or in one that was saved from a pipe.
Frame read_frame(const std::string& path, const ReadOptions& overrides = {}, FramePlace place = {},
                 Content content = Content::kColor);

/// Another render of the same shot, read as `frame` was. Throws a FrameError if its picture has
/// another size.
Frame read_companion(const std::string& path, const Frame& frame);

}  // namespace ssfx

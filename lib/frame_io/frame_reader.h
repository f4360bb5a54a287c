#pragma once

#include "lib/scene/frame.h"

namespace ssfx {

/// The frame in a file of any format, or in one that was saved from a pipe.
Frame read_frame(const std::string& path, const ReadOptions& overrides = {}, FramePlace place = {},
                 Content content = Content::kColor);

/// FILE:LAYER as its two halves. The second is empty for a plain path.
std::pair<std::string, std::string> split_layer(const std::string& source);

/// Another render of the same shot, given as FILE or FILE:LAYER, and read as `frame` was. Throws a
/// FrameError if its picture has another size.
Frame read_companion(const std::string& source, const Frame& frame);

}  // namespace ssfx

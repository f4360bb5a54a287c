// A frame in a pipe: an uncompressed EXR whose `ssfx/` attributes hold what the next process needs
// to go on as if it were the same one. docs/shots.md lists them.
#pragma once

#include "lib/scene/frame.h"

namespace ssfx {

/// Rewrites `parts`, which are the frame's, for a pipe.
void prepare_for_pipe(Frame& frame, std::vector<Part>& parts);

/// Whether the file is a frame from a pipe.
bool is_piped(const ImageFile& file);

/// The place that a frame from a pipe states; for any other file, `otherwise`.
FramePlace piped_place(const ImageFile& file, FramePlace otherwise);

/// The frame that a file holds. If it comes from a pipe, it becomes what it was before it went in.
Frame receive_frame(ImageFile file, ReadOptions overrides, FramePlace place);

}  // namespace ssfx

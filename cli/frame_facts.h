#pragma once

#include "cli/terminal.h"
#include "lib/frame/frame.h"

namespace ssfx {

/// All that `info` says of a frame.
Json frame_facts(Frame& frame);

}  // namespace ssfx

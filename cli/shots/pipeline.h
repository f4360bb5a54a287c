#pragma once

#include "cli/call.h"
#include "cli/terminal.h"

namespace ssfx {

/// Reads, processes and writes the call's frames, several at a time. A frame that fails is
/// reported, and the rest go on.
Status process(const Call& call);

}  // namespace ssfx

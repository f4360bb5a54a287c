#pragma once

#include "cli/terminal.h"
#include "lib/base/text.h"

namespace ssfx {

/// `ssfx info`: what ssfx makes of a file, and why.
Status run_info(const Strings& words);

}  // namespace ssfx

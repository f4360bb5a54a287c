#pragma once

#include <span>

#include "cli/terminal.h"
#include "lib/base/option_values.h"

namespace ssfx {

std::span<const GeneralOption> diff_options();

/// `ssfx diff`.
Status run_diff(const Strings& words);

}  // namespace ssfx

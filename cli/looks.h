#pragma once

#include "cli/terminal.h"
#include "lib/options/option_list.h"

namespace ssfx {

struct LooksCall {
  OptionList options();
  bool json = false;
};

/// `ssfx looks`.
Status run_looks(const Strings& words);

}  // namespace ssfx

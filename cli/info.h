#pragma once

#include "cli/terminal.h"
#include "lib/options/option_list.h"

namespace ssfx {

struct InfoCall {
  /// Its own. It takes those of the main command too.
  OptionList options();

  bool json = false;
};

/// `ssfx info`: what ssfx makes of a file, and why.
Status run_info(const Strings& words);

}  // namespace ssfx

#pragma once

#include "cli/call.h"
#include "cli/terminal.h"
#include "lib/compare/compare.h"

namespace ssfx {

struct DiffCall {
  OptionList options();

  /// Expected and actual.
  Strings sides;
  Limits limits;
  std::optional<FrameSet> frames;
  std::string heat, report, junit;
  bool json = false, update = false;
  RunOptions run;
};

/// `ssfx diff`.
Status run_diff(const Strings& words);

}  // namespace ssfx

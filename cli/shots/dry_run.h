#pragma once

#include "cli/shots/plan.h"
#include "cli/terminal.h"

namespace ssfx {

/// The frames, the chain and the outputs, as lines for a person. A stream's plan is empty.
std::string describe_plan(const Call& call, const Plan& plan, const Output& output);

/// `--dry-run`: prints the plan, and tries the chain on its first frame in memory.
Status dry_run(const Call& call, const Plan& plan, const Output& output);

}  // namespace ssfx

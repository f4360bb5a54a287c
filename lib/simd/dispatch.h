// Which instruction set the vector code runs on.
#pragma once

#include <string>
#include <string_view>

#include "lib/base/text.h"

namespace ssfx {

/// The instruction sets that are both compiled in and offered by this CPU, best first.
Strings vector_targets();

/// Runs all vector code on that target from now on. Not for use while effects run.
void use_vector_target(std::string_view name);

}  // namespace ssfx

#pragma once

#include "lib/chain/effect_type.h"

namespace ssfx {

/// Every effect, by family, in the order that the help lists them.
Catalog catalog();

}  // namespace ssfx

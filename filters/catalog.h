#pragma once

#include "lib/chain/effect.h"

namespace ssfx {

/// Every effect, by family, in the order that the help lists them.
Catalog catalog();

}  // namespace ssfx

#pragma once

#include "lib/compare/compare.h"

namespace ssfx {

/// Adds FLIP and the noise test, if the limits ask for them, with their faults. Of several colours,
/// such as two eyes, the worst counts. Throws a FileError if a file has none.
void check_color(const ImageFile& expected, const ImageFile& actual, const Limits& limits,
                 Difference& result);

}  // namespace ssfx

#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "lib/base/geometry.h"

namespace ssfx {

/// The value that this share of `values` lies below; infinity if there are none.
inline float quantile(std::vector<float> values, float share) {
  if (values.empty()) return kInfinity;
  const auto place = values.begin() +
                     std::min(static_cast<ptrdiff_t>(share * static_cast<float>(values.size() - 1)),
                              std::ssize(values) - 1);
  std::ranges::nth_element(values, place);
  return *place;
}

}  // namespace ssfx

#include "lib/options/option_values.h"

#include <algorithm>
#include <cmath>

namespace ssfx {

double parse_bounded(std::string_view option, std::string_view text, double least, double most) {
  const auto value = parse_number(text);
  if (!value) {
    std::string dotted(text);
    std::ranges::replace(dotted, ',', '.');
    if (parse_number(dotted)) {
      fail<UsageError>("--{}: '{}' has a decimal comma where one number is wanted; write {}",
                       option, text, dotted);
    }
    fail<UsageError>("--{}: '{}' is not a finite number", option, text);
  }
  // Limits are floats, so that a value which is typed as its limit is printed lies inside.
  if (static_cast<float>(*value) < static_cast<float>(least) ||
      static_cast<float>(*value) > static_cast<float>(most)) {
    fail<UsageError>("--{}: {} is out of range; it takes {:g} to {:g}", option, text, least, most);
  }
  return *value;
}

int parse_bounded_integer(std::string_view option, std::string_view text, int least, int most) {
  const double value = parse_bounded(option, text, least, most);
  if (value != std::floor(value)) fail<UsageError>("--{}: {} is not a whole number", option, text);
  return static_cast<int>(std::clamp<double>(value, least, most));
}

}  // namespace ssfx

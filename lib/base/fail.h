#pragma once

#include <fmt/format.h>

#include <utility>

#include "ssfx/error.h"

namespace ssfx {

/// Throws an error of the given kind, with a formatted message.
template <class Kind, class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) {
  throw Kind(fmt::format(message, std::forward<Args>(args)...));
}

}  // namespace ssfx

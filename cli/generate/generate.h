// The files that follow from the declarations of effects and options.
#pragma once

#include <string>

namespace ssfx {

std::string man_page();
std::string bash_completion();
std::string zsh_completion();
/// docs/effects.md.
std::string effect_reference();
/// include/ssfx/effects.h, before clang-format.
std::string effects_header();

}  // namespace ssfx

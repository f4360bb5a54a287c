// All help is made from the declarations of effects and options.
#pragma once

#include <optional>

#include "cli/terminal.h"
#include "lib/chain/effect_type.h"

namespace ssfx {

inline constexpr std::string_view kUsage =
    "ssfx INPUT... [EFFECT [ITS OPTIONS]]... [-o OUTPUT]\n"
    "ssfx info FILE [--json]\n"
    "ssfx diff EXPECTED ACTUAL\n"
    "ssfx effects [--json] | ssfx looks [--json]\n"
    "ssfx --help | ssfx EFFECT --help | ssfx --version";

inline constexpr std::string_view kValues =
    "Inputs are files, folders, patterns (####, %04d, $F4) or - for stdin. A colour is R,G,B, one "
    "number or '#8899aa'. Any number takes keyframes: VALUE@FRAME:VALUE@FRAME. A SOURCE is a "
    "layer, "
    "channels, FILE or FILE:LAYER.";
inline constexpr std::string_view kStatuses =
    "0 done; 1 a frame failed, or diff found a difference; 2 a wrong call";

std::string general_help();

/// The text that the words ask for with --help or --version, if they do.
std::optional<std::string> asked_for_help(const Strings& words);

struct EffectsCall {
  OptionList options();

  bool json = false;
};
/// `ssfx effects`.
Status list_effects(const Strings& words);

/// "--name VALUE".
std::string spelled(std::string_view name, std::string_view value);
/// "-o, --output PATH".
std::string spelled(const CommandOption& option);
/// "pixels, 0 to 100". Empty if there is nothing to say.
std::string unit_and_range(const OptionSpec& spec);
/// Its help, with its unit, range and default.
std::string described(const OptionSpec& spec);
/// A whole command line that works in a checkout.
std::string example_command(const EffectType& type);

}  // namespace ssfx

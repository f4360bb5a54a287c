// A chain file holds the effect words of a command line. docs/command-line.md has its rules.
#pragma once

#include <map>

#include "lib/chain/step.h"

namespace ssfx {

/// Values for parameters, by name: what --set gives.
using Settings = std::map<std::string, std::string>;

/// Adds NAME=VALUE. Throws a UsageError for anything else.
void add_setting(Settings& settings, const std::string& text);

struct Parameter {
  std::string name, fallback, help;
};

/// What a chain file holds, with the files that it includes.
struct Look {
  Chain chain;
  /// Its reading options, for `ReadOptions::inherit`: the one that counts comes first.
  Strings reading;
  std::vector<Parameter> parameters;

  /// Where both give a reading option, this one's counts.
  void append(Look other);
  /// Throws a UsageError for a setting that no parameter takes.
  void check_settings(const Settings& settings) const;
};

/// Throws a UsageError that starts with `name` and the line, unless `name` is empty. Paths are
/// relative to `folder`.
Look parse_look(std::string_view text, Catalog catalog, const std::string& name,
                const std::string& folder, const Settings& settings = {});

/// `name` is a path, or the name of a look (lib/chain/looks.h).
Look read_look(const std::string& name, Catalog catalog, const Settings& settings = {});

/// The parameters that a text declares itself.
std::vector<Parameter> declared_parameters(std::string_view text, const std::string& name);

/// The effects alone.
inline Chain parse_chain(std::string_view text, Catalog catalog, const std::string& name,
                         const std::string& folder) {
  return parse_look(text, catalog, name, folder).chain;
}

}  // namespace ssfx

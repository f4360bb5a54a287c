// Writes files so that a half-written one never has the final name.
#pragma once

#include <optional>

#include "lib/base/files.h"

namespace ssfx {

/// Writes beside `path` and renames, making missing folders; on failure `path` is as it was. As
/// with `cp`, a link is followed, and a file keeps its owner, group, permissions and other names:
/// where a new file could not, the old one is overwritten.
void write_file(const std::string& path, const Pieces& content);
void write_file(const std::string& path, std::string_view text);

/// The open descriptor that a name such as /dev/stdout or /dev/fd/3 stands for.
std::optional<int> descriptor_named(const std::string& path);

/// Makes Ctrl-C and its kin wait for the moment it takes to rename or remove temporary files.
void stop_cleanly_on_signals();

}  // namespace ssfx

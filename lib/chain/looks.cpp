#include "lib/chain/looks.h"

#include <filesystem>

#include "lib/base/fail.h"
#include "lib/base/files.h"
#include "lib/base/text_file.h"

namespace ssfx {

namespace {

namespace fs = std::filesystem;

std::map<std::string, std::string> look_paths() {
  Strings folders = search_path("SSFX_LOOKS");
  // In a build, and from an installed program or library.
  for (const char* relative : {"looks", SSFX_LOOKS_FROM_BIN, SSFX_LOOKS_FROM_LIB})
    folders.push_back((fs::path(own_folder()) / relative).lexically_normal());
  std::map<std::string, std::string> paths;
  for (const std::string& folder : folders) {
    std::error_code absent;
    for (const auto& entry : fs::directory_iterator(folder, absent)) {
      if (entry.path().extension() == ".fx") paths.emplace(entry.path().stem(), entry.path());
    }
  }
  return paths;
}

}  // namespace

std::string find_look(const std::string& name, const std::string& folder) {
  std::string path = resolve_path(folder, name);
  if ((file_exists(path) && !is_folder(path)) || name.find('/') != std::string::npos) return path;
  if (!folder.empty() && file_exists(path + ".fx")) return path + ".fx";

  Strings known;
  for (const auto& [look, found] : look_paths()) {
    if (look == name) return found;
    known.push_back(look);
  }
  if (name.ends_with(".fx") || file_exists(path))
    return path;  // Reading it will say what is wrong.
  const std::string nearest = suggestion(name, known);
  fail<UsageError>("--chain: {}: no such file or look{}", name,
                   nearest.empty() ? "; ssfx looks lists them" : nearest);
}

std::vector<LookSummary> list_looks(Catalog catalog) {
  std::vector<LookSummary> looks;
  for (const auto& [name, path] : look_paths()) {
    LookSummary& look = looks.emplace_back(LookSummary{name, path});
    try {
      const std::string text = read_text_file(path);
      const std::string first = split(trim(text), '\n')[0];
      if (first.starts_with('#')) look.description = trim(first.substr(1));
      look.parameters = declared_parameters(text, path);
      look.parameters = read_look(path, catalog).parameters;
    } catch (const Error& error) {
      // A look may well need a value before it can run.
      if (look.parameters.empty()) look.description = error.what();
    }
  }
  return looks;
}

}  // namespace ssfx

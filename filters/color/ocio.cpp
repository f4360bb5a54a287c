#include "filters/color/ocio.h"

#include <filesystem>
#include <set>

#include "filters/color/ocio_ops.h"
#include "lib/base/fail.h"
#include "lib/base/files.h"
#include "lib/base/text.h"

namespace ssfx {
namespace {

[[noreturn]] void fail_with(const std::string& path, const ocio::Exception& error) {
  constexpr size_t kMostLetters = 400;
  const std::string line = join(split(trim(error.what()), '\n'), " ");
  fail<UsageError>("{}: {}", path, printable(line.substr(0, kMostLetters)));
}

/// Throws unless `name` is among the `count` names, whatever its case.
template <class NameAt>
void require_name(std::string_view option, const std::string& name, int count, const NameAt& at) {
  Strings known;
  for (int i = 0; i < count; ++i) {
    known.emplace_back(at(i));
    if (lower(known.back()) == lower(name)) return;
  }
  fail<UsageError>("--{}: the config has no '{}'; it has {}", option, name, join(known));
}

}  // namespace

ColorTransform ColorTransform::from_file(const std::string& path) try {
  const auto file = ocio::FileTransform::Create();
  file->setSrc(std::filesystem::absolute(path).c_str());
  file->setInterpolation(ocio::INTERP_BEST);
  return {color_ops_of(*ocio::Config::CreateRaw()->getProcessor(file))};
} catch (const ocio::Exception& error) {
  fail_with(path, error);
}

std::string ColorTransform::blender_config() {
  namespace fs = std::filesystem;
  std::vector<fs::path> roots;
  for (const std::string& folder : search_path("BLENDER_SYSTEM_DATAFILES"))
    roots.emplace_back(folder);
  for (const std::string& folder : search_path("PATH")) {
    std::error_code absent;
    const fs::path program = fs::canonical(fs::path(folder) / "blender", absent);
    if (!absent)
      roots.insert(roots.end(),
                   {program.parent_path(), program.parent_path() / "../share/blender"});
  }
  roots.insert(roots.end(), {"/usr/share/blender", "/snap/blender/current", "/opt/blender"});
  for (const fs::path& root : roots) {
    // A download has its data under its version's number, and the newest is tried first.
    std::set<fs::path, std::greater<>> folders{root, root / "datafiles"};
    std::error_code absent;
    for (const auto& entry : fs::directory_iterator(root, absent))
      folders.insert(entry.path() / "datafiles");
    for (const fs::path& folder : folders) {
      if (std::string path = folder / "colormanagement/config.ocio"; file_exists(path)) return path;
    }
  }
  fail<UsageError>(
      "--config blender: found no Blender; put it on the PATH, or give its config.ocio");
}

ColorTransform ColorTransform::from_view(const std::string& config, std::string display,
                                         std::string view, std::string from,
                                         const std::string& look) try {
  if (config.starts_with("ocio://") && OCIO_VERSION_HEX < 0x02020000)
    fail<UsageError>(
        "--config {}: built-in configs need OpenColorIO 2.2, and ssfx was built with {}", config,
        OCIO_VERSION);
  if (!config.starts_with("ocio://") && !file_exists(config))
    fail<UsageError>("--config: {}: no such file", config);
  ocio::SetLoggingLevel(ocio::LOGGING_LEVEL_NONE);  // The library reports; it does not print.
  const auto loaded = ocio::Config::CreateFromFile(config.c_str());
  if (display.empty()) display = loaded->getDefaultDisplay();
  // Those that are not active are hidden from menus, but may be named.
  require_name("display", display, loaded->getNumDisplaysAll(),
               [&](int i) { return loaded->getDisplayAll(i); });
  if (view.empty()) view = loaded->getDefaultView(display.c_str());
  const int own = loaded->getNumViews(ocio::VIEW_DISPLAY_DEFINED, display.c_str());
  require_name("view", view, own + loaded->getNumViews(ocio::VIEW_SHARED, display.c_str()),
               [&](int i) {
                 return i < own ? loaded->getView(ocio::VIEW_DISPLAY_DEFINED, display.c_str(), i)
                                : loaded->getView(ocio::VIEW_SHARED, display.c_str(), i - own);
               });
  if (from.empty()) from = ocio::ROLE_SCENE_LINEAR;
  const auto source = loaded->getColorSpace(from.c_str());
  if (!source) {
    require_name("from", from, loaded->getNumColorSpaces(),
                 [&](int i) { return loaded->getColorSpaceNameByIndex(i); });
  }
  const auto shown = ocio::DisplayViewTransform::Create();
  shown->setSrc(from.c_str());
  shown->setDisplay(display.c_str());
  shown->setView(view.c_str());
  const auto pipeline = ocio::LegacyViewingPipeline::Create();
  pipeline->setDisplayViewTransform(shown);
  if (!look.empty()) {
    // Blender's menus leave out the view that a look's name starts with.
    const std::string name =
        loaded->getLook(look.c_str()) || !loaded->getLook((view + " - " + look).c_str())
            ? look
            : view + " - " + look;
    require_name("look", name, loaded->getNumLooks(),
                 [&](int i) { return loaded->getLookNameByIndex(i); });
    pipeline->setLooksOverrideEnabled(true);
    pipeline->setLooksOverride(name.c_str());
  }
  return {
      color_ops_of(*(look.empty() ? loaded->getProcessor(shown) : pipeline->getProcessor(loaded))),
      source ? source->getName() : "", display};
} catch (const ocio::Exception& error) {
  fail_with(config, error);
}

}  // namespace ssfx

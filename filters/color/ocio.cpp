#include "filters/color/ocio.h"

#include <filesystem>

#include "filters/color/ocio_ops.h"
#include "lib/base/fail.h"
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

ColorTransform ColorTransform::from_view(const std::string& config, std::string display,
                                         std::string view, std::string from) try {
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
  return {color_ops_of(*loaded->getProcessor(from.c_str(), display.c_str(), view.c_str(),
                                             ocio::TRANSFORM_DIR_FORWARD)),
          source ? source->getName() : "", display};
} catch (const ocio::Exception& error) {
  fail_with(config, error);
}

}  // namespace ssfx

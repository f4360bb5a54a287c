#include "filters/color/ocio.h"

#include <OpenColorIO/OpenColorIO.h>

#include <filesystem>

#include "lib/base/fail.h"
#include "lib/base/text.h"

namespace ssfx {
namespace {

namespace ocio = OCIO_NAMESPACE;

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

struct ColorTransform::Processor {
  ocio::ConstCPUProcessorRcPtr cpu;
};

ColorTransform ColorTransform::from_file(const std::string& path) try {
  const auto file = ocio::FileTransform::Create();
  file->setSrc(std::filesystem::absolute(path).c_str());
  file->setInterpolation(ocio::INTERP_BEST);
  ColorTransform result;
  result.processor_ = std::make_shared<Processor>(
      Processor{ocio::Config::CreateRaw()->getProcessor(file)->getDefaultCPUProcessor()});
  return result;
} catch (const ocio::Exception& error) {
  fail_with(path, error);
}

ColorTransform ColorTransform::from_view(const std::string& config, std::string display,
                                         std::string view, std::string from) try {
  ocio::SetLoggingLevel(ocio::LOGGING_LEVEL_NONE);  // The library reports; it does not print.
  const auto loaded = ocio::Config::CreateFromFile(config.c_str());
  if (display.empty()) display = loaded->getDefaultDisplay();
  require_name("display", display, loaded->getNumDisplays(),
               [&](int i) { return loaded->getDisplay(i); });
  if (view.empty()) view = loaded->getDefaultView(display.c_str());
  require_name("view", view, loaded->getNumViews(display.c_str()),
               [&](int i) { return loaded->getView(display.c_str(), i); });
  if (from.empty()) from = ocio::ROLE_SCENE_LINEAR;
  if (!loaded->getColorSpace(from.c_str())) {
    require_name("from", from, loaded->getNumColorSpaces(),
                 [&](int i) { return loaded->getColorSpaceNameByIndex(i); });
  }
  ColorTransform result;
  result.processor_ = std::make_shared<Processor>(Processor{
      loaded->getProcessor(from.c_str(), display.c_str(), view.c_str(), ocio::TRANSFORM_DIR_FORWARD)
          ->getDefaultCPUProcessor()});
  return result;
} catch (const ocio::Exception& error) {
  fail_with(config, error);
}

void ColorTransform::apply(const ColorPlanes& color, int y, Planes<3>& row) const {
  const int width = color[0].width();
  // OpenColorIO is quickest on packed RGBA.
  const Buffer memory(sizeof(Pixel) * width);
  Pixel* __restrict packed = memory.as<Pixel>();
  const auto [red, green, blue, alpha] =
      std::array{color[0].row(y), color[1].row(y), color[2].row(y), color[3].row(y)};
  for (int x = 0; x < width; ++x) {
    const float scale = 1 / (alpha[x] > 1e-20F ? alpha[x] : 1);
    packed[x] = {red[x] * scale, green[x] * scale, blue[x] * scale, 1};
  }
  ocio::PackedImageDesc pixels(packed, width, 1, 4);
  processor_->cpu->apply(pixels);
  const std::array out{row[0].row(0), row[1].row(0), row[2].row(0)};
  for (int x = 0; x < width; ++x) {
    const Pixel result = packed[x] * (alpha[x] > 1e-20F ? alpha[x] : 1);
    out[0][x] = result.r;
    out[1][x] = result.g;
    out[2][x] = result.b;
  }
}

}  // namespace ssfx

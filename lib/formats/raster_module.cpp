#include "lib/formats/raster_module.h"

#include <dlfcn.h>

#include <filesystem>

#include "lib/base/fail.h"
#include "lib/base/files.h"

namespace ssfx {
namespace {

namespace fs = std::filesystem;

const RasterModule* load() {
  const fs::path folder = own_folder();
  for (const char* relative : {".", "ssfx", SSFX_MODULE_DIR_FROM_BIN}) {
    const fs::path path = folder / relative / "ssfx-oiio.so";
    if (std::error_code ignored; !fs::exists(path, ignored)) continue;
    void* module = dlopen(path.c_str(), RTLD_LAZY | RTLD_LOCAL);
    void* table = module != nullptr ? dlsym(module, "ssfx_raster_module") : nullptr;
    if (table == nullptr) fail<FileError>("cannot load the OpenImageIO module: {}", dlerror());
    return static_cast<const RasterModule*>(table);
  }
  fail<FileError>("this format needs ssfx-oiio.so, which is not installed beside {}",
                  folder.string());
}

}  // namespace

const RasterModule& raster_module() {
  static const RasterModule* const module = load();
  return *module;
}

}  // namespace ssfx

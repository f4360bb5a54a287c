#include "lib/formats/raster_module.h"

#include <dlfcn.h>
#include <link.h>

#include <filesystem>

#include "lib/base/fail.h"

namespace ssfx {
namespace {

namespace fs = std::filesystem;

/// The folder of the program or shared library that this code is in, wherever it was moved to.
fs::path own_folder() {
  static const char anchor = 0;
  Dl_info info{};
  link_map* object = nullptr;
  dladdr1(&anchor, &info, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP);
  const bool in_library = object != nullptr && object->l_name[0] != 0;
  std::error_code ignored;
  return fs::canonical(in_library ? object->l_name : "/proc/self/exe", ignored).parent_path();
}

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

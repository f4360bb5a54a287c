// Reads one input as each thing that says what pixels mean: colour tags, and Cryptomatte manifests.
#include "lib/base/fail.h"
#include "lib/base/frame_pattern.h"
#include "lib/formats/png_reader.h"
#include "lib/formats/raster_tags.h"
#include "lib/passes/cryptomatte.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) try {
  using namespace ssfx;
  const std::string bytes(reinterpret_cast<const char*>(data), size);
  parse_manifest(bytes);
  decode_plain_png(bytes, "input");
  number_files(split(bytes, '\n'));
  if (const auto named = ColorEncoding::named(bytes)) named->id();
  for (const char* format : {"png", "dpx", "targa"}) {
    const Raster raster{.format = format, .color_space = bytes, .dpx_transfer = bytes};
    const ColorEncoding encoding = read_raster_tags(raster, bytes).encoding;
    encoding.transfer.decode(0.5F);
    ColorSpace::of(encoding.primaries, "input");
  }
  return 0;
} catch (const ssfx::Error&) {
  return 0;
}

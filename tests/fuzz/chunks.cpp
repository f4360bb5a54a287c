// Cuts a stream into files, decodes their chunks, and writes them again.
#include <sys/mman.h>
#include <unistd.h>

#include "lib/exr/exr_stream.h"
#include "lib/exr/exr_writer.h"
#include "tests/fuzz/support.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) try {
  using namespace ssfx;
  if (std::optional<ImageFile> file = small_file(data, size)) {
    for (Part& part : file->parts) open_for_changes(part);
    encode_exr(file->parts);
  }
  const Descriptor stream(memfd_create("stream", 0));
  if (pwrite(stream.number(), data, size, 0) > 0) ExrStream(stream.number(), "stream").next();
  return 0;
} catch (const ssfx::Error&) {
  return 0;
}

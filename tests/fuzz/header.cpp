// Interprets whatever a header says: passes, cameras, colour spaces and pipe attributes.
#include <nlohmann/json.hpp>

#include "filters/catalog.h"
#include "lib/frame_io/frame_writer.h"
#include "lib/frame_io/pipe_format.h"
#include "lib/info/frame_facts.h"
#include "tests/fuzz/support.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) try {
  using namespace ssfx;
  if (std::optional<ImageFile> file = small_file(data, size)) {
    const FramePlace place = piped_place(*file, {});
    Frame frame = receive_frame(std::move(*file), {}, place);
    frame_facts(frame, catalog());
    frame.edit_color();
    encode_frame(frame, {}, "exr", Destination::kPipe);
    encode_frame(frame, {.compression = "dwaa", .keep = Strings{"color"}}, "exr",
                 Destination::kFile);
  }
  return 0;
} catch (const ssfx::Error&) {
  return 0;
}

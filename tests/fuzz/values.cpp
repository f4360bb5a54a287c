// Reads one text as each thing that users write. Its first byte says which.
#include "cli/shots/selection.h"
#include "filters/catalog.h"
#include "lib/base/frame_pattern.h"
#include "lib/base/text_file.h"
#include "lib/camera/camera_file.h"
#include "lib/chain/chain_file.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) try {
  using namespace ssfx;
  if (size == 0) return 0;
  const std::string text = decode_text({reinterpret_cast<const char*>(data) + 1, size - 1}, "text");
  // A chain opens the files that it names; these stay inside a folder that does not exist.
  const bool stays_inside = text.find('/') == std::string::npos;
  if (data[0] == 'c' && stays_inside) parse_chain(text, catalog(), "chain", "no such folder");
  if (data[0] == 'j') parse_camera(text, {.display = {0, 0, 16, 9}}, "camera");
  if (data[0] == 'f') describe_frames(FrameSet(text).missing_from({1}, 100));
  if (data[0] == 's') Shard::parse(text);
  if (data[0] == 'p') frame_in_name(FramePattern::parse(text).value_or(FramePattern{}).path(-7));
  return 0;
} catch (const ssfx::Error&) {
  return 0;
}

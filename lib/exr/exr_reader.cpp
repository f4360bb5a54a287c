#include "lib/exr/exr_reader.h"

#include "lib/base/fail.h"
#include "lib/base/files.h"
#include "lib/exr/exr_codecs.h"
#include "lib/exr/exr_deep.h"
#include "lib/exr/exr_header.h"
#include "lib/exr/exr_zip.h"

namespace ssfx {

namespace {

/// Some converters leave `tiles` on a scanline part, which OpenEXRCore 3.1 refuses. It gets another
/// name in the headers that OpenEXR will read.
void hide_stale_tiling(std::vector<Part>& parts, std::span<char> headers) {
  constexpr std::string_view kStart{"tiles\0tiledesc\0", 15};
  const std::string_view text(headers.data(), headers.size());
  size_t at = 0;
  for (Part& part : parts) {
    const bool stale = !part.tiling && part.attributes.take("tiles");
    if (!stale && !part.tiling) continue;
    at = text.find(kStart, at + 1);
    if (at == std::string_view::npos) return;
    if (stale) headers[at] = '_';
  }
}

}  // namespace

ImageFile parse_exr(const Buffer& content, const std::string& name) {
  std::string_view left = as_text(content.bytes());
  const auto take = [&](size_t size) {
    if (size > left.size()) fail<FileError>("{}: is cut short, inside its header", name);
    left.remove_prefix(size);
    return std::string_view(left.data() - size, size);
  };
  ImageFile file{.name = name, .parts = parse_exr_headers(take, name)};
  hide_stale_tiling(file.parts, {content.as<char>(), content.size() - left.size()});
  for (StoredPart& stored : locate_chunks(content, file.parts, name)) {
    Part& part = file.parts[stored.index];
    if (part.is_deep) {
      decode_deep(content, stored.index, name, part);
    } else {
      part.stored = std::make_shared<const StoredPart>(std::move(stored));
    }
  }
  return file;
}

void decode(Part& part, const Strings& as_float) {
  if (!part.stored || part.channels.front().samples) return;
  Part decoded = part;  // So that a failure leaves no half-filled samples behind.
  for (Channel& channel : decoded.channels) {
    channel.samples = Samples(contains(as_float, channel.name) ? SampleType::kFloat : channel.type,
                              part.data_window.width / channel.x_sampling,
                              part.data_window.height / channel.y_sampling);
  }
  if (has_zip_path(part, part.stored->compression)) {
    decode_zip(*part.stored, decoded);
  } else {
    decode_with_openexr(*part.stored, decoded);
  }
  for (size_t i = 0; i < part.channels.size(); ++i) part.channels[i] = decoded.channels[i];
}

void open_for_changes(Part& part) {
  decode(part);
  part.stored.reset();
}

}  // namespace ssfx

#include "lib/frame_io/pipe_format.h"

#include "lib/base/files.h"
#include "lib/camera/camera_header.h"
#include "lib/exr/exr_reader.h"
#include "lib/scene/framing.h"

namespace ssfx {
namespace {

constexpr int kVersion = 1;
constexpr const char* kVersionName = "ssfx/version";

int integer(const Attributes& header, std::string_view name, int otherwise) {
  const Attribute* found = header.find(name);
  const bool sound = found != nullptr && found->type == "int" && found->bytes.size() == sizeof(int);
  return sound ? unpacked<int>(found->bytes) : otherwise;
}

void widen_part(Part& part, bool multi_part) {
  Strings halves;
  for (Channel& channel : part.channels) {
    const bool held_wider = channel.samples && channel.samples.type() == SampleType::kFloat;
    if (part.stored || channel.type != SampleType::kHalf || !held_wider) continue;
    halves.push_back(channel.name);
    channel.type = SampleType::kFloat;
  }
  Strings added;
  for (const char* name : {"name", "type", "chunkCount"}) {
    if (multi_part && part.attributes.find(name) == nullptr) added.emplace_back(name);
  }
  if (contains(added, "name")) part.attributes.set_text("name", "main");
  if (!halves.empty()) part.attributes.set_texts("ssfx/half", halves);
  if (!added.empty()) part.attributes.set_texts("ssfx/added", added);
  part.attributes.set_integer("ssfx/compression", static_cast<int>(part.compression));
  // An untouched lossy part travels as it is: there is no other way for it to arrive the same.
  if (!part.stored || !part.is_lossy()) part.compression = Compression::kNone;
}

void restore_part(Part& part) {
  if (const Strings halves = part.attributes.texts("ssfx/half"); !halves.empty()) {
    open_for_changes(part);
    for (Channel& channel : part.channels) {
      if (contains(halves, channel.name)) channel.type = SampleType::kHalf;
    }
  }
  for (const std::string& name : part.attributes.texts("ssfx/added")) part.attributes.take(name);
  const int compression = integer(part.attributes, "ssfx/compression", -1);
  if (compression >= 0 && compression <= static_cast<int>(Compression::kHtj2k32)) {
    part.compression = static_cast<Compression>(compression);
  }
  const std::vector<Attribute> all = part.attributes.list();
  for (const Attribute& attribute : all) {
    if (attribute.name.starts_with("ssfx/") && !is_carried(part))
      part.attributes.take(attribute.name);
  }
}

}  // namespace

void prepare_for_pipe(Frame& frame, std::vector<Part>& parts) {
  for (Part& part : parts) widen_part(part, parts.size() > 1);
  Attributes& header = parts.front().attributes;
  const FramePlace& place = frame.place;
  header.set_integer(kVersionName, kVersion);
  header.set_integer("ssfx/frame", place.number);
  header.set_integer("ssfx/index", place.index);
  header.set_integer("ssfx/firstFrame", place.first_number);
  header.set_integer("ssfx/lone", place.lone ? 1 : 0);
  header.set_integer("ssfx/more", place.more ? 1 : 0);
  header.set_integer("ssfx/encoded", frame.is_encoded() ? 1 : 0);
  if (frame.has_inserts) header.set_integer("ssfx/inserts", 1);
  const auto set_text = [&](const char* name, const std::string& text) {
    if (!text.empty()) header.set_text(name, text);
  };
  set_text("ssfx/file", place.file_name);
  set_text("ssfx/previous", place.previous_path);
  set_text("ssfx/next", place.next_path);
  const ReadOptions& overrides = frame.channels().overrides;
  if (!overrides.words().empty()) header.set_texts("ssfx/told", overrides.words());
  if (const auto type = frame.channels().file.raster_type) {
    header.set_integer("ssfx/rasterType", static_cast<int>(*type));
  }
  if (frame.camera_is_fixed() || !overrides.camera_file.empty()) {
    if (const auto& camera = frame.camera()) {
      header.set(camera_attribute("ssfx/camera", *camera));
      header.set_text("ssfx/cameraSource", camera->source);
    }
  }
}

bool is_piped(const ImageFile& file) {
  return file.parts[0].attributes.find(kVersionName) != nullptr;
}

FramePlace piped_place(const ImageFile& file, FramePlace otherwise) {
  if (!is_piped(file)) return otherwise;
  const Attributes& header = file.parts[0].attributes;
  const std::string name = header.text("ssfx/file");
  return {.number = integer(header, "ssfx/frame", 1),
          .index = std::max(integer(header, "ssfx/index", 0), 0),
          .first_number = integer(header, "ssfx/firstFrame", 1),
          .lone = integer(header, "ssfx/lone", 1) != 0,
          .more = integer(header, "ssfx/more", 0) != 0,
          .file_name = name.substr(name.rfind('/') + 1),  // It never leads out of a folder.
          .previous_path = header.text("ssfx/previous"),
          .next_path = header.text("ssfx/next")};
}

Frame receive_frame(ImageFile file, ReadOptions overrides, FramePlace place) {
  // Another format was decoded by it when it was read. An inherited one has been applied.
  const bool color_is_elsewhere = file_exists(overrides.passes[Role::kColor]);
  if (file.raster_type && !color_is_elsewhere) overrides.forget_input_space();
  const bool is_overridden = overrides.input_space.has_value();
  if (is_overridden) write_color_tags(file, *overrides.input_space);
  if (!is_piped(file)) {
    Frame frame(std::move(file), std::move(overrides), std::move(place));
    shrink_frame(frame, frame.channels().overrides.proxy);
    return frame;
  }
  const Attributes header = file.parts[0].attributes;
  if (integer(header, kVersionName, 0) > kVersion) {
    fail<FileError>("{}: is a stream from a newer ssfx; upgrade this one", file.name);
  }
  const bool camera_overridden = overrides.fov || !overrides.camera_file.empty();
  overrides.inherit(header.texts("ssfx/told"));
  ReadOptions earlier;
  earlier.inherit(header.texts("ssfx/told"));
  if (earlier.proxy > 1 && overrides.proxy != earlier.proxy)
    fail<FileError>("{}: is a proxy of 1/{} already; give --proxy to the first ssfx only",
                    file.name, earlier.proxy);
  for (Part& part : file.parts) restore_part(part);
  const int type = integer(header, "ssfx/rasterType", -1);
  if (type >= 0 && type <= static_cast<int>(RasterType::kUint16)) {
    file.raster_type = static_cast<RasterType>(type);
  }
  Frame frame(std::move(file), std::move(overrides), std::move(place));
  if (integer(header, "ssfx/encoded", 0) != 0 && !frame.is_encoded() && !is_overridden) {
    // The first release left the tags linear.
    const ColorEncoding tagged = frame.color_encoding();
    frame.mark_encoded(tagged.transfer.is_linear() ? std::nullopt : std::optional(tagged));
  }
  frame.has_inserts = integer(header, "ssfx/inserts", 0) != 0;
  if (const auto camera =
          camera_in_attribute(header, "ssfx/camera", header.text("ssfx/cameraSource"));
      camera && !camera_overridden)
    frame.fix_camera(camera);
  if (earlier.proxy == 1) shrink_frame(frame, frame.channels().overrides.proxy);
  return frame;
}

}  // namespace ssfx

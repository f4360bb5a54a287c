#include "lib/frame_io/pipe_format.h"

#include "lib/base/files.h"
#include "lib/exr/exr_reader.h"

namespace ssfx {
namespace {

constexpr int kVersion = 1;
constexpr const char* kVersionName = "ssfx/version";
constexpr size_t kCameraNumbers = 19;

int integer(const Attributes& header, std::string_view name, int otherwise) {
  const Attribute* found = header.find(name);
  const bool sound = found != nullptr && found->type == "int" && found->bytes.size() == sizeof(int);
  return sound ? unpacked<int>(found->bytes) : otherwise;
}

void store_camera(const Camera& camera, Attributes& header) {
  header.set({"ssfx/camera", "floatvector",
              packed(camera.position, camera.axes, camera.scale, camera.center, camera.sensor_width,
                     static_cast<float>(camera.orthographic), static_cast<float>(camera.placed))});
  header.set_text("ssfx/cameraSource", camera.source);
}

std::optional<Camera> stored_camera(const Attributes& header) {
  const std::vector<double> wide = header.numbers("ssfx/camera");
  if (wide.size() != kCameraNumbers) return std::nullopt;
  const std::vector<float> v(wide.begin(), wide.end());
  const auto vec3 = [&](size_t at) { return Vec3{v[at], v[at + 1], v[at + 2]}; };
  const Camera camera{.position = vec3(0),
                      .axes = {vec3(3), vec3(6), vec3(9)},
                      .orthographic = v[17] != 0,
                      .scale = {v[12], v[13]},
                      .center = {v[14], v[15]},
                      .placed = v[18] != 0,
                      .sensor_width = v[16],
                      .source = header.text("ssfx/cameraSource")};
  return camera.is_sound() ? std::optional(camera) : std::nullopt;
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
    if (const auto& camera = frame.camera()) store_camera(*camera, header);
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
  if (!is_piped(file)) return {std::move(file), std::move(overrides), std::move(place)};
  const Attributes header = file.parts[0].attributes;
  if (integer(header, kVersionName, 0) > kVersion) {
    fail<FileError>("{}: is a stream from a newer ssfx; upgrade this one", file.name);
  }
  const bool camera_overridden = overrides.fov || !overrides.camera_file.empty();
  overrides.inherit(header.texts("ssfx/told"));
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
  if (const auto camera = stored_camera(header); camera && !camera_overridden)
    frame.fix_camera(camera);
  return frame;
}

}  // namespace ssfx

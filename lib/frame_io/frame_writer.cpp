#include "lib/frame_io/frame_writer.h"

#include "lib/base/file_writer.h"
#include "lib/exr/exr_chunks.h"
#include "lib/exr/exr_codecs.h"
#include "lib/exr/exr_reader.h"
#include "lib/exr/exr_writer.h"
#include "lib/formats/picture.h"
#include "lib/frame_io/part_layout.h"
#include "lib/frame_io/pipe_format.h"

namespace ssfx {
namespace {

bool is_exr(const std::string& format) { return index_among("exr|sxr|mxr", format).has_value(); }

/// NAME or NAME:LEVEL.
struct Codec {
  explicit Codec(const std::string& text)
      : compression(parse_choice<Compression>("compression", kCompressionNames,
                                              text.substr(0, text.find(':')))) {
    if (const auto lack = missing_codec(compression)) fail<UsageError>("--compression {}", *lack);
    if (text.find(':') == std::string::npos) return;
    const std::string number = text.substr(text.find(':') + 1);
    if (compression == Compression::kZip || compression == Compression::kZips) {
      zip_level = parse_bounded_integer("compression", number, 1, 12);
    } else if (compression == Compression::kDwaa || compression == Compression::kDwab) {
      dwa_level = static_cast<float>(parse_bounded("compression", number, 0, 1e5));
    } else {
      fail<UsageError>("--compression {}: only zip, zips, dwaa and dwab take a level", text);
    }
  }

  void apply_to(Part& part) const {
    part.compression = compression;
    part.zip_level = zip_level;
    if (dwa_level) part.attributes.set({"dwaCompressionLevel", "float", packed(*dwa_level)});
    if (dwa_level || zip_level > 0) open_for_changes(part);
  }

  Compression compression;
  int zip_level = 0;
  std::optional<float> dwa_level;
};

bool is_deep(const Frame& frame) {
  return std::ranges::any_of(frame.channels().file.parts, &Part::is_deep);
}

std::vector<Part> parts_to_write(Frame& frame, const WriteOptions& options) {
  // The colour is decoded even if it is only copied, so that a corrupt frame does not pass unseen.
  const Binding& color = frame.channels().binding(Role::kColor);
  const bool plain = options.keep && contains(*options.keep, "rgba");
  if (color.luminance_chroma && (options.type == RasterType::kFloat || plain)) frame.edit_color();
  decode(frame.channels().main_part());
  std::vector<Part> parts = frame.file().parts;
  const size_t main = &frame.channels().main_part() - frame.file().parts.data();
  for (const ChannelRef& ref : options.type ? color.all_channels() : std::vector<ChannelRef>{}) {
    const SampleType type =
        options.type == RasterType::kHalf ? SampleType::kHalf : SampleType::kFloat;
    if (parts[ref.part].find(ref.name)->type == type) continue;
    open_for_changes(parts[ref.part]);
    parts[ref.part].find(ref.name)->type = type;
  }
  if (options.keep) drop_unkept(frame, *options.keep, parts);
  if (plain) name_color_plainly(frame.channels(), parts);
  for (size_t index = 0; index < parts.size(); ++index) {
    Part& part = parts[index];
    const bool copied = part.stored && part.stored->compression == part.compression;
    if (!options.compression.empty()) {
      Codec(options.compression).apply_to(part);
    } else if (part.is_lossy() && (index == main || !copied)) {
      part.compression = Compression::kZip;
    }
  }
  protect_data(frame, parts);
  std::erase_if(parts, [](const Part& part) { return part.channels.empty(); });
  return parts;
}

}  // namespace

OptionList WriteOptions::options() {
  OptionList list;
  list.add({"format", "exr|png|...", "The format for stdout or a folder",
            [this](const std::string& value) {
              format = lower(value.substr(value.starts_with('.') ? 1 : 0));
            }});
  list.choice("type", kRasterTypeNames, type, "The colour's bit depth (default: the input's)");
  list.add({"compression", "NAME[:LEVEL]",
            "Such as zip:9 or dwaa:45 (default: the input's if lossless, else zip)",
            [this](const std::string& value) { compression = lower(value); }});
  list.add({"keep", "all|color|rgba|PASS,...", "The passes that an EXR keeps (default: all)",
            [this](const std::string& value) {
              keep = value == "all" ? std::nullopt : std::optional(split(value, ','));
            }});
  return list;
}

void WriteOptions::check(const std::string& for_format) const {
  if (index_among("mp4|mov|webm", for_format))
    fail<UsageError>("{0} is a film, which holds all frames in one file; give -o NAME.{0}",
                     for_format);
  if (!is_exr(for_format)) return check_picture_format(for_format, type);
  if (type == RasterType::kUint8 || type == RasterType::kUint16) {
    fail<UsageError>("--type {}: exr holds half or float", name_in(kRasterTypeNames, *type));
  }
  if (!compression.empty()) [[maybe_unused]]
    const Codec codec(compression);
}

Picture picture_of(Frame& frame) {
  const Screen screen = frame.measured_screen();
  Picture picture{.color = frame.color(),
                  .has_alpha = frame.has_alpha(),
                  .to_rec709 = frame.color_space().to_rec709,
                  .encoded = frame.is_encoded(),
                  .pixel_aspect = screen.pixel_aspect,
                  .display_id = frame.color_encoding().id()};
  check_size(screen.display.width, screen.display.height, 4, frame.name());
  for (Plane& plane : picture.color) plane = reframed(plane, screen.data, screen.display, 0);
  return picture;
}

Pieces encode_frame(Frame& frame, const WriteOptions& options, const std::string& format,
                    Destination destination) {
  options.check(format);
  if (!is_exr(format)) {
    if (options.keep && *options.keep != Strings{"color"} && *options.keep != Strings{"rgba"})
      frame.note(fmt::format("--keep is ignored: {} holds only the colour", format));
    if (format == "png" && !options.compression.empty() && !options.compression.starts_with("zip:"))
      frame.note("--compression is ignored: PNG takes only zip:LEVEL");
    if (frame.is_encoded() && is_linear_format(format, options.type)) {
      frame.note(
          fmt::format("{} in floats cannot say that its colour is encoded for a display; read it "
                      "with --input-space",
                      format));
    }
    return encode_picture(picture_of(frame), format, options.type,
                          frame.channels().file.raster_type, options.compression);
  }
  if (is_deep(frame)) frame.note("it is deep, and is written flat");
  std::vector<Part> parts = parts_to_write(frame, options);
  // Whoever asks for a compression wants a file, even on stdout.
  if (destination == Destination::kPipe &&
      (options.compression.empty() || options.compression == "none")) {
    if (options.type == RasterType::kHalf) {
      for (Part& part : parts) {
        for (Channel& channel : part.channels) {
          if (channel.samples) channel.samples = channel.samples.as(channel.type);
        }
      }
    }
    prepare_for_pipe(frame, parts);
  } else {
    std::erase_if(parts, is_carried);
  }
  if (parts.empty()) fail<FrameError>("{}: --keep leaves no channel to write", frame.name());
  return encode_exr(std::move(parts));
}

void check_may_replace(const Frame& frame, const std::string& path) {
  if (is_deep(frame) && file_identity(path) == file_identity(frame.name())) {
    fail<FrameError>(
        "{}: is deep, and a flat file in its place would lose its samples; give another output",
        frame.name());
  }
}

void write_frame(Frame& frame, const std::string& path, const WriteOptions& options) {
  check_may_replace(frame, path);
  const std::string format = options.format.empty() ? extension_of(path) : options.format;
  write_file(path, encode_frame(frame, options, format, Destination::kFile));
}

}  // namespace ssfx

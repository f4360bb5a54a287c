#include "lib/exr/exr_header.h"

#include <algorithm>

#include "lib/base/fail.h"
#include "lib/exr/exr_codecs.h"

namespace ssfx {
namespace {

constexpr uint32_t kVersion = 2;
constexpr uint32_t kTiledFlag = 0x200;
constexpr uint32_t kLongNamesFlag = 0x400;
constexpr uint32_t kDeepFlag = 0x800;
constexpr uint32_t kMultiPartFlag = 0x1000;
constexpr size_t kShortName = 31;
constexpr size_t kLongName = 255;
constexpr size_t kMostAttributes = 16384;
constexpr uint32_t kMostAttributeBytes = 1U << 28;
constexpr int kFarthestCorner = 1 << 24;  // Beyond it, floats cannot tell pixels apart.

class HeaderParser {
 public:
  HeaderParser(TakeBytes take, const std::string& name) : take_(take), name_(name) {}

  std::vector<Part> parse() {
    if (take_(kExrMagic.size()) != kExrMagic) fail<FileError>("{}: is not an EXR file", name_);
    flags_ = unpacked<uint32_t>(take_(sizeof flags_));
    if ((flags_ & ~(kTiledFlag | kLongNamesFlag | kDeepFlag | kMultiPartFlag)) != kVersion) {
      corrupt("its format version is unknown");
    }
    std::vector<Part> parts;
    size_t channels = 0;
    do {
      Attributes attributes = read_attributes();
      if (attributes.list().empty()) break;
      parts.push_back(make_part(std::move(attributes)));
      channels += parts.back().channels.size();
      check_size(1, 1, channels, name_);
    } while ((flags_ & kMultiPartFlag) != 0);
    if (parts.empty()) corrupt("its header is empty");
    return parts;
  }

 private:
  [[noreturn]] void corrupt(std::string_view cause) const {
    fail<FileError>("{}: is corrupt: {}", name_, cause);
  }

  std::string read_name() {
    std::string text;
    for (char letter = take_(1)[0]; letter != 0; letter = take_(1)[0]) {
      text += letter;
      if (text.size() > kLongName) corrupt("a name in its header has no end");
    }
    return text;
  }

  Attributes read_attributes() {
    Attributes attributes;
    for (std::string name = read_name(); !name.empty(); name = read_name()) {
      std::string type = read_name();
      const auto size = unpacked<uint32_t>(take_(sizeof(uint32_t)));
      if (size > kMostAttributeBytes) corrupt(fmt::format("attribute {} has no sane size", name));
      if (attributes.list().size() == kMostAttributes) corrupt("its header has no end");
      attributes.set({name, std::move(type), std::string(take_(size))});
    }
    return attributes;
  }

  /// Takes out an attribute that every part must have. A size of 0 stands for any.
  std::string required(Part& part, std::string_view name, std::string_view type, size_t size) {
    const auto found = part.attributes.take(name);
    if (!found || found->type != type || (size != 0 && found->bytes.size() != size)) {
      corrupt(fmt::format("its header has no valid {}", name));
    }
    return found->bytes;
  }

  Box window(Part& part, std::string_view name, size_t channels) {
    const auto box = unpacked<std::array<int32_t, 4>>(required(part, name, "box2i", 16));
    check_size(int64_t{box[2]} - box[0] + 1, int64_t{box[3]} - box[1] + 1, channels, name_);
    if (std::ranges::any_of(box, [](int64_t v) { return std::abs(v) > kFarthestCorner; })) {
      fail<FileError>("{}: its {} lies over the limit of {} pixels from the origin", name_, name,
                      kFarthestCorner);
    }
    return Box::between(box[0], box[1], box[2] + 1, box[3] + 1);
  }

  void read_channels(Part& part) {
    constexpr size_t kFields = 16;
    const std::string bytes = required(part, "channels", "chlist", 0);
    for (std::string_view left = bytes; !left.starts_with('\0');) {
      const size_t end = left.find('\0');
      if (end > kLongName || left.size() < end + 1 + kFields) corrupt("its channel list is cut");
      const auto fields = unpacked<std::array<int32_t, 4>>(left, end + 1);
      if (fields[0] < 0 || fields[0] > 2 || fields[2] < 1 || fields[3] < 1) {
        corrupt("a channel has an unknown type or sampling");
      }
      part.channels.push_back({.name = std::string(left.substr(0, end)),
                               .type = static_cast<SampleType>(fields[0]),
                               .perceptually_linear = static_cast<uint8_t>(fields[1] & 1),
                               .x_sampling = fields[2],
                               .y_sampling = fields[3]});
      left.remove_prefix(end + 1 + kFields);
    }
    std::ranges::sort(part.channels, {}, &Channel::name);
    if (part.channels.empty()) corrupt("a part has no channels");
    if (std::ranges::adjacent_find(part.channels, {}, &Channel::name) != part.channels.end()) {
      corrupt("two channels have one name");
    }
  }

  void read_tiling(Part& part) {
    const std::string bytes = required(part, "tiles", "tiledesc", 9);
    const Tiling tiling{unpacked<uint32_t>(bytes), unpacked<uint32_t>(bytes, 4),
                        unpacked<uint8_t>(bytes, 8)};
    check_size(tiling.width, tiling.height, part.channels.size(), name_);
    if ((tiling.mode & 0xf) > 2 || tiling.mode >> 4 > 1) corrupt("its level mode is unknown");
    part.tiling = tiling;
  }

  Part make_part(Attributes attributes) {
    Part part{.attributes = std::move(attributes)};
    const std::string type = part.attributes.text("type");
    part.is_deep = type.starts_with("deep");
    if (!part.is_deep && (flags_ & (kDeepFlag | kMultiPartFlag)) == kDeepFlag)
      corrupt("it is deep, but not of a deep type");
    read_channels(part);
    part.data_window = window(part, "dataWindow", part.channels.size());
    part.display_window = window(part, "displayWindow", 0);
    for (const Channel& channel : part.channels) {
      const Box box = part.data_window;
      if (box.x % channel.x_sampling != 0 || box.width % channel.x_sampling != 0 ||
          box.y % channel.y_sampling != 0 || box.height % channel.y_sampling != 0) {
        corrupt("a channel's sampling does not divide its window");
      }
    }
    part.compression = unpacked<Compression>(required(part, "compression", "compression", 1));
    if (part.compression > Compression::kHtj2k32) {
      fail<FileError>("{}: has compression number {}, which this OpenEXR does not know", name_,
                      static_cast<int>(part.compression));
    }
    if (const auto lack = missing_codec(part.compression))
      fail<FileError>("{}: its compression {}", name_, *lack);
    part.line_order = unpacked<uint8_t>(required(part, "lineOrder", "lineOrder", 1));
    if (part.line_order > 2) corrupt("its line order is unknown");
    const bool multi_part = (flags_ & kMultiPartFlag) != 0;
    if (multi_part || part.is_deep ? type == "tiledimage" || type == "deeptile"
                                   : (flags_ & kTiledFlag) != 0)
      read_tiling(part);
    return part;
  }

  TakeBytes take_;
  const std::string& name_;
  uint32_t flags_ = 0;
};

std::string packed_box(Box box) { return packed(box.x, box.y, box.right() - 1, box.bottom() - 1); }

std::vector<Attribute> all_attributes(const Part& part, bool multi_part, int chunk_count) {
  Attributes all = part.attributes;
  std::string channels;
  for (const Channel& channel : part.channels) {
    channels += channel.name + '\0';
    channels += packed(static_cast<int>(channel.type), int{channel.perceptually_linear},
                       channel.x_sampling, channel.y_sampling);
  }
  all.set({"channels", "chlist", channels + '\0'});
  all.set({"compression", "compression", packed(part.compression)});
  all.set({"dataWindow", "box2i", packed_box(part.data_window)});
  all.set({"displayWindow", "box2i", packed_box(part.display_window)});
  all.set({"lineOrder", "lineOrder", packed(part.line_order)});
  if (const auto& tiles = part.tiling) {
    all.set({"tiles", "tiledesc", packed(tiles->width, tiles->height, tiles->mode)});
  }
  if (multi_part || all.find("type") != nullptr) {
    all.set_text("type", part.tiling ? "tiledimage" : "scanlineimage");
  }
  if (multi_part || all.find("chunkCount") != nullptr) all.set_integer("chunkCount", chunk_count);
  for (const Attribute& usual : {Attribute{"pixelAspectRatio", "float", packed(1.0F)},
                                 Attribute{"screenWindowCenter", "v2f", packed(0.0F, 0.0F)},
                                 Attribute{"screenWindowWidth", "float", packed(1.0F)}}) {
    if (all.find(usual.name) == nullptr) all.set(usual);
  }
  std::vector<Attribute> sorted = all.list();
  std::ranges::sort(sorted, {}, &Attribute::name);
  return sorted;
}

}  // namespace

std::vector<Part> parse_exr_headers(TakeBytes take, const std::string& name) {
  return HeaderParser(take, name).parse();
}

std::string format_exr_headers(const std::vector<Part>& parts,
                               const std::vector<int>& chunk_counts) {
  const bool multi_part = parts.size() > 1;
  size_t longest = 0;
  std::string bytes;
  for (size_t i = 0; i < parts.size(); ++i) {
    for (const Channel& channel : parts[i].channels)
      longest = std::max(longest, channel.name.size());
    for (const Attribute& attribute : all_attributes(parts[i], multi_part, chunk_counts[i])) {
      longest = std::max({longest, attribute.name.size(), attribute.type.size()});
      bytes += attribute.name + '\0' + attribute.type + '\0';
      bytes += packed(static_cast<uint32_t>(attribute.bytes.size())) + attribute.bytes;
    }
    bytes += '\0';
  }
  if (multi_part) bytes += '\0';
  const uint32_t layout = multi_part ? kMultiPartFlag : parts[0].tiling ? kTiledFlag : 0;
  const uint32_t flags = kVersion | layout | (longest > kShortName ? kLongNamesFlag : 0);
  return std::string(kExrMagic) + packed(flags) + bytes;
}

}  // namespace ssfx

// A file as it is on disk, before any meaning is given to it: parts, channels and attributes.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lib/image/attributes.h"
#include "lib/image/samples.h"

namespace ssfx {

/// A header that asks for more is refused before memory is taken.
inline constexpr int kMostSide = 65536;
inline constexpr int64_t kMostPixels = int64_t{1} << 30;
inline constexpr size_t kMostChannels = 4096;

/// Throws a FileError that states the limit.
void check_size(int64_t width, int64_t height, size_t channels, const std::string& name);

/// Throws a FrameError unless two pictures that are to be combined have one display window.
void check_same_display(const std::string& name, Box display, const std::string& other_name,
                        Box other_display);

/// Numbered as in EXR.
enum class Compression : uint8_t {
  kNone,
  kRle,
  kZips,
  kZip,
  kPiz,
  kPxr24,
  kB44,
  kB44a,
  kDwaa,
  kDwab,
  kHtj2k256,
  kHtj2k32
};
inline constexpr std::string_view kCompressionNames =
    "none|rle|zips|zip|piz|pxr24|b44|b44a|dwaa|dwab|htj2k256|htj2k32";

struct Channel {
  std::string name;
  /// The type that it is written in. Its samples may be held in a wider one meanwhile.
  SampleType type = SampleType::kHalf;
  Samples samples;
  /// The smaller levels of a mip-mapped part. Made anew on writing when empty.
  std::vector<Samples> levels;
  uint8_t perceptually_linear = 0;
  int x_sampling = 1, y_sampling = 1;
  /// Whether DWA must store it without loss, though its name ends as a colour's does.
  bool exact = false;

  bool is_subsampled() const { return x_sampling != 1 || y_sampling != 1; }
  void replace(Samples changed) {
    samples = std::move(changed);
    levels.clear();
  }
};

struct Tiling {
  uint32_t width = 0, height = 0;
  /// Level mode in the low four bits, rounding in the high four.
  uint8_t mode = 0;
};

/// A part's compressed chunks, in the file that they came from (lib/exr/exr_chunks.h).
struct StoredPart;
/// See lib/image/deep.h.
struct DeepPart;

struct Part {
  /// All but those that the fields below stand for.
  Attributes attributes;
  /// Sorted by name. They have no samples until the part is decoded (lib/exr/exr_reader.h).
  std::vector<Channel> channels;
  Box data_window, display_window;
  Compression compression = Compression::kZip;
  uint8_t line_order = 0;
  /// How hard ZIP tries, from 1 to 12. 0 is the fastest.
  int zip_level = 0;
  std::optional<Tiling> tiling;
  /// Set for as long as the pixels are those of the file: such a part is copied, not encoded.
  std::shared_ptr<const StoredPart> stored;
  /// Whether the file has it deep. Its channels are flat all the same.
  bool is_deep = false;
  /// Its samples then, for as long as its pixels stay where they are.
  std::shared_ptr<const DeepPart> deep;

  std::string name() const { return attributes.text("name"); }
  Channel* find(std::string_view channel);
  const Channel* find(std::string_view channel) const;
  /// Adds the channel, or replaces the one of that name.
  void put(Channel channel);
  /// Whether its compression would change its samples.
  bool is_lossy() const;
};

/// Parts that ssfx carries for itself, from one effect or process to the next, are named so.
inline constexpr std::string_view kCarriedPrefix = "ssfx.";
inline bool is_carried(const Part& part) { return part.name().starts_with(kCarriedPrefix); }

/// The sample type of a file that is no EXR.
enum class RasterType : uint8_t { kHalf, kFloat, kUint8, kUint16 };
inline constexpr std::string_view kRasterTypeNames = "half|float|uint8|uint16";

struct ImageFile {
  /// What messages call it.
  std::string name;
  std::vector<Part> parts;
  /// The type that the colour had, if it was read from another format.
  std::optional<RasterType> raster_type;
  /// What the user should know about it, short of an error.
  Strings notes;

  /// Adds a note, unless it is there.
  void note(const std::string& text);
  /// The first part that has the attribute, for those that writers put on one part only.
  const Attributes& attributes_with(std::string_view attribute) const;
};

/// A file of one part with these planes as its float R, G, B and A.
ImageFile image_of(const ColorPlanes& color, const std::string& name);

}  // namespace ssfx

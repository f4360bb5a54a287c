#include "lib/exr/exr_codecs.h"

#include <OpenEXR/IexBaseExc.h>
#include <OpenEXR/ImfChannelList.h>
#include <OpenEXR/ImfFrameBuffer.h>
#include <OpenEXR/ImfHeader.h>
#include <OpenEXR/ImfIO.h>
#include <OpenEXR/ImfInputPart.h>
#include <OpenEXR/ImfMultiPartInputFile.h>
#include <OpenEXR/ImfOutputFile.h>
#include <OpenEXR/ImfRgbaFile.h>
#include <OpenEXR/ImfStandardAttributes.h>
#include <OpenEXR/ImfTiledInputPart.h>
#include <OpenEXR/ImfTiledOutputFile.h>

#include "lib/base/fail.h"
#include "lib/base/parallel.h"
#include "lib/exr/memory_input.h"

namespace ssfx {
namespace {

/// A task's share of a scanline part: a whole number of chunks in every codec.
constexpr int kStripRows = 256;

class MemoryOutput : public Imf::OStream {
 public:
  MemoryOutput() : Imf::OStream("") {}
  void write(const char* source, int size) override {
    content_.resize(std::max<size_t>(content_.size(), at_ + size));
    std::memcpy(content_.data() + at_, source, size);
    at_ += size;
  }
  uint64_t tellp() override { return at_; }
  void seekp(uint64_t position) override { at_ = position; }
  const Buffer& content() const { return content_; }

 private:
  Buffer content_;
  uint64_t at_ = 0;
};

Imath::Box2i imath_box(Box box) { return {{box.x, box.y}, {box.right() - 1, box.bottom() - 1}}; }

/// Level 0 is the full image.
Imf::FrameBuffer frame_buffer(const Part& part, size_t level) {
  Imf::FrameBuffer buffer;
  for (const Channel& channel : part.channels) {
    const Samples& samples = level == 0 ? channel.samples : channel.levels[level - 1];
    buffer.insert(channel.name,
                  Imf::Slice::Make(static_cast<Imf::PixelType>(samples.type()), samples.row(0),
                                   imath_box(part.data_window), size_of(samples.type()),
                                   samples.stride(), channel.x_sampling, channel.y_sampling));
  }
  return buffer;
}

/// Calls `visit(index, level_x, level_y)` for each level of a tiled file, the full image first.
template <class File, class Visit>
void for_each_level(const File& file, const Visit& visit) {
  size_t index = 0;
  for (int y = 0; y < file.numYLevels(); ++y) {
    for (int x = 0; x < file.numXLevels(); ++x) {
      if (file.isValidLevel(x, y)) visit(index++, x, y);
    }
  }
}

/// The mean of the block that each new sample covers; integers take its first.
Samples shrunk(const Samples& full, SampleType type, int width, int height) {
  const auto edge = [](int64_t i, int from, int to) { return static_cast<int>(i * from / to); };
  if (type == SampleType::kUint) {
    Samples firsts(type, width, height);
    for_each_row(height, [&](int y) {
      const std::byte* row = full.row(edge(y, full.height(), height));
      for (ptrdiff_t x = 0; x < width; ++x)
        std::memcpy(firsts.row(y) + 4 * x, row + ptrdiff_t{4} * edge(x, full.width(), width), 4);
    });
    return firsts;
  }
  const Plane source = full.as_plane();
  Plane means(width, height);
  for_each_row(height, [&](int y) {
    for (int x = 0; x < width; ++x) {
      const Box block =
          Box::between(edge(x, source.width(), width), edge(y, source.height(), height),
                       edge(x + 1, source.width(), width), edge(y + 1, source.height(), height));
      double sum = 0;
      for (int v = block.y; v < block.bottom(); ++v) {
        for (int u = block.x; u < block.right(); ++u) sum += source.at(u, v);
      }
      means.at(x, y) = static_cast<float>(sum / block.width / block.height);
    }
  });
  return Samples(means).as(type);
}

Imf::Header header_of(const Part& part, Box window) {
  Imf::Header header(imath_box(window), imath_box(window));
  header.compression() = static_cast<Imf::Compression>(part.compression);
  if (const auto level = part.attributes.number("dwaCompressionLevel")) {
    header.dwaCompressionLevel() = static_cast<float>(*level);
  }
  for (const Channel& channel : part.channels) {
    header.channels().insert(
        channel.name, Imf::Channel(static_cast<Imf::PixelType>(channel.type), channel.x_sampling,
                                   channel.y_sampling, channel.perceptually_linear != 0));
  }
  return header;
}

std::vector<Chunk> chunks_written(const MemoryOutput& output, const Part& part, Box window) {
  const Part layout{.data_window = window, .compression = part.compression, .tiling = part.tiling};
  return locate_chunks(output.content(), {layout}, "OpenEXR's output").front().chunks;
}

std::vector<Chunk> encode_tiles(Part& part, const Tiling& tiling) {
  Imf::Header header = header_of(part, part.data_window);
  header.lineOrder() = static_cast<Imf::LineOrder>(part.line_order);
  header.setTileDescription({tiling.width, tiling.height,
                             static_cast<Imf::LevelMode>(tiling.mode & 0xf),
                             static_cast<Imf::LevelRoundingMode>(tiling.mode >> 4)});
  MemoryOutput output;
  {
    Imf::TiledOutputFile file(output, header, 0);
    for_each_level(file, [&](size_t level, int x, int y) {
      for (Channel& channel : part.channels) {
        if (channel.levels.size() < level) {
          channel.levels.push_back(
              shrunk(channel.samples, channel.type, file.levelWidth(x), file.levelHeight(y)));
        }
        if (level > 0) channel.levels[level - 1] = channel.levels[level - 1].as(channel.type);
      }
      file.setFrameBuffer(frame_buffer(part, level));
      file.writeTiles(0, file.numXTiles(x) - 1, 0, file.numYTiles(y) - 1, x, y);
    });
  }
  return chunks_written(output, part, part.data_window);
}

void decode_tiles(const StoredPart& stored, Part& part) {
  MemoryInput input(stored.file.bytes());
  Imf::MultiPartInputFile parts = open_quietly(input);
  Imf::TiledInputPart file(parts, stored.index);
  for_each_level(file, [&](size_t level, int x, int y) {
    for (Channel& channel : part.channels) {
      if (level == 0) channel.levels.clear();
      if (level > 0)
        channel.levels.emplace_back(channel.type, file.levelWidth(x), file.levelHeight(y));
    }
    file.setFrameBuffer(frame_buffer(part, level));
    file.readTiles(0, file.numXTiles(x) - 1, 0, file.numYTiles(y) - 1, x, y);
  });
}

template <class Decode>
void naming_the_file(const StoredPart& stored, const Decode& decode) {
  try {
    decode();
  } catch (const std::exception& error) {
    fail<FileError>("{}: is corrupt: {}", stored.file_name, error.what());
  }
}

}  // namespace

std::optional<std::string> missing_codec(Compression compression) {
  if (static_cast<int>(compression) < Imf::NUM_COMPRESSION_METHODS) return std::nullopt;
  return fmt::format("{} needs OpenEXR 3.4 or later, and this ssfx was built with {}",
                     split(kCompressionNames, '|')[static_cast<size_t>(compression)],
                     OPENEXR_VERSION_STRING);
}

void decode_with_openexr(const StoredPart& stored, Part& part) {
  naming_the_file(stored, [&] {
    if (part.tiling) return decode_tiles(stored, part);
    for_each_strip(part.data_window.height, kStripRows, [&](int top, int bottom) {
      MemoryInput input(stored.file.bytes());
      Imf::MultiPartInputFile parts = open_quietly(input);
      Imf::InputPart file(parts, stored.index);
      file.setFrameBuffer(frame_buffer(part, 0));
      file.readPixels(part.data_window.y + top, part.data_window.y + bottom - 1);
    });
  });
}

std::vector<Chunk> encode_with_openexr(const Part& part) {
  Part typed = part;
  bool strips_fit = true;
  for (Channel& channel : typed.channels) {
    channel.samples = channel.samples.as(channel.type);
    // DWA goes by the ends of names, and stores the rules that it used in each chunk. So a channel
    // that is encoded under another name, in the same order, is read without loss under its own.
    if (channel.exact) channel.name += '\x01';
    strips_fit = strips_fit && kStripRows % channel.y_sampling == 0;
  }
  if (part.tiling) return encode_tiles(typed, *part.tiling);

  // Each strip is written as a file of its own, in parallel; a chunk does not know its file.
  const Box whole = part.data_window;
  const int rows = strips_fit ? kStripRows : whole.height;
  std::vector<std::vector<Chunk>> strips(ceil_div(whole.height, rows));
  for_each_strip(whole.height, rows, [&](int top, int bottom) {
    const Box window{whole.x, whole.y + top, whole.width, bottom - top};
    MemoryOutput output;
    {
      Imf::OutputFile file(output, header_of(typed, window), 0);
      file.setFrameBuffer(frame_buffer(typed, 0));
      file.writePixels(window.height);
    }
    strips[top / rows] = chunks_written(output, part, window);
  });
  std::vector<Chunk> chunks;
  for (const auto& strip : strips) chunks.insert(chunks.end(), strip.begin(), strip.end());
  return chunks;
}

Planes<3> decode_luminance_chroma(const Part& part, const std::string& layer) {
  const Box window = part.data_window;
  const StoredPart& stored = *part.stored;
  if (stored.index != 0) {
    fail<FileError>("{}: luminance-chroma colour is read from a file's first part only",
                    stored.file_name);
  }
  std::vector<Imf::Rgba> pixels(static_cast<size_t>(window.width) * window.height);
  naming_the_file(stored, [&] {
    MemoryInput input(stored.file.bytes());
    Imf::RgbaInputFile file(input, layer, 0);
    file.setFrameBuffer(Imf::ComputeBasePointer(pixels.data(), imath_box(window)), 1, window.width);
    file.readPixels(window.y, window.bottom() - 1);
  });
  Planes<3> rgb = make_planes<3>(window.width, window.height);
  for_each_row(window.height, [&](int y) {
    const Imf::Rgba* row = &pixels[static_cast<size_t>(y) * window.width];
    for (int x = 0; x < window.width; ++x) set_vec3(rgb, x, y, {row[x].r, row[x].g, row[x].b});
  });
  return rgb;
}

}  // namespace ssfx

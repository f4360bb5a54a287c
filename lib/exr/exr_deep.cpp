#include "lib/exr/exr_deep.h"

#include <ImfDeepFrameBuffer.h>
#include <ImfDeepScanLineInputPart.h>
#include <ImfDeepTiledInputPart.h>
#include <ImfMultiPartInputFile.h>

#include <atomic>

#include "lib/base/fail.h"
#include "lib/base/parallel.h"
#include "lib/base/resources.h"
#include "lib/exr/memory_input.h"
#include "lib/image/deep.h"

namespace ssfx {

namespace {

/// The most bytes that one byte of a file can stand for.
double greatest_ratio(Compression compression) {
  return compression == Compression::kNone ? 1 : compression == Compression::kRle ? 64 : 1032;
}

/// Reads a band of rows at a time: OpenEXR wants a pointer for each pixel and channel.
class BandReader {
 public:
  BandReader(const Part& part, DeepPart& deep, double most_samples, std::atomic<uint64_t>& total)
      : part_(part), deep_(deep), most_samples_(most_samples), total_(total) {}

  /// `file` is a deep part of OpenEXR's, whose counts and samples the two functions read.
  template <class File>
  void read(File& file, int top, int bottom, FunctionRef<void()> read_counts,
            FunctionRef<void()> read_samples) {
    const Box window = part_.data_window;
    const auto width = static_cast<size_t>(window.width);
    const size_t channels = part_.channels.size();
    std::vector<uint32_t> counts(width * (bottom - top));
    std::vector<float*> pointers(counts.size() * channels);
    // OpenEXR finds a pixel by its coordinates in the file, so each base lies before its array.
    const auto base = [&](const void* first, size_t size) {
      const auto before =
          (int64_t{window.y + top} * window.width + window.x) * static_cast<int64_t>(size);
      // NOLINTNEXTLINE(performance-no-int-to-ptr)
      return reinterpret_cast<char*>(reinterpret_cast<uintptr_t>(first) - before);
    };
    Imf::DeepFrameBuffer buffer;
    buffer.insertSampleCountSlice({Imf::UINT, base(counts.data(), sizeof(uint32_t)),
                                   sizeof(uint32_t), sizeof(uint32_t) * width});
    for (size_t c = 0; c < channels; ++c) {
      buffer.insert(part_.channels[c].name,
                    {part_.channels[c].type == SampleType::kUint ? Imf::UINT : Imf::FLOAT,
                     base(&pointers[c * counts.size()], sizeof(float*)), sizeof(float*),
                     sizeof(float*) * width, sizeof(float) * channels});
    }
    file.setFrameBuffer(buffer);
    read_counts();
    uint64_t claimed = 0;
    for (const uint32_t count : counts) claimed += count;
    if (static_cast<double>(total_ += claimed) > most_samples_ || claimed * channels > UINT32_MAX) {
      throw std::runtime_error(
          "it claims more samples than a file of its size, or this job's memory, can hold");
    }
    for (int y = top; y < bottom; ++y) {
      RaggedRow<float>& row = deep_.rows[y];
      const size_t first = (y - top) * width;
      for (size_t x = 0; x < width; ++x)
        row.starts.push_back(row.starts.back() + counts[first + x] * channels);
      row.items.resize(row.starts.back() + channels);
      for (size_t i = 0; i < width * channels; ++i)
        pointers[i / width * counts.size() + first + i % width] =
            &row.items[row.starts[i % width] + i / width];
    }
    read_samples();
  }

 private:
  const Part& part_;
  DeepPart& deep_;
  double most_samples_;
  std::atomic<uint64_t>& total_;
};

}  // namespace

void decode_deep(const Buffer& file, int index, const std::string& name, Part& part) {
  constexpr int kBandsPerTask = 4;
  const Box window = part.data_window;
  const double most_bytes = greatest_ratio(part.compression) * static_cast<double>(file.size());
  if (part.find("Z") == nullptr) fail<FileError>("{}: is deep, but has no Z channel", name);
  if (4.0 * window.width * window.height > most_bytes ||
      std::ranges::any_of(part.channels, &Channel::is_subsampled)) {
    fail<FileError>("{}: is cut short or corrupt: it is too small for its deep pixels", name);
  }
  auto deep = std::make_shared<DeepPart>();
  double sample_bytes = 0;
  for (const Channel& channel : part.channels) {
    deep->channels.push_back(channel.name);
    sample_bytes += size_of(channel.type);
  }
  deep->rows.resize(window.height);
  std::atomic<uint64_t> total = 0;
  BandReader reader(part, *deep, std::min(most_bytes, job_memory() / 2) / sample_bytes, total);
  const int rows = part.tiling ? static_cast<int>(part.tiling->height) : 16;
  try {
    for_each_strip(window.height, rows * kBandsPerTask, [&](int first, int end) {
      MemoryInput input(file.bytes());
      Imf::MultiPartInputFile parts = open_quietly(input);
      for (int top = first; top < end; top += rows) {
        const int bottom = std::min(top + rows, end);
        if (part.tiling) {
          Imf::DeepTiledInputPart tiles(parts, index);
          const int last = tiles.numXTiles() - 1;
          reader.read(
              tiles, top, bottom,
              [&] { tiles.readPixelSampleCounts(0, last, top / rows, top / rows); },
              [&] { tiles.readTiles(0, last, top / rows, top / rows); });
        } else {
          Imf::DeepScanLineInputPart lines(parts, index);
          reader.read(
              lines, top, bottom,
              [&] { lines.readPixelSampleCounts(window.y + top, window.y + bottom - 1); },
              [&] { lines.readPixels(window.y + top, window.y + bottom - 1); });
        }
      }
    });
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    fail<FileError>("{}: is cut short or corrupt: {}", name, error.what());
  }
  part.deep = std::move(deep);
  flatten(part);
  for (const char* only_deep : {"version", "maxSamplesPerPixel", "deepImageState"})
    part.attributes.take(only_deep);
}

}  // namespace ssfx

// Deep pixels, as OpenEXR's "Interpreting OpenEXR Deep Pixels" defines them.
#pragma once

#include <span>

#include "lib/image/image_file.h"

namespace ssfx {

/// A list of items for each pixel of a row. Memory grows with the items, and no faster.
template <class Item>
struct RaggedRow {
  /// Where each pixel's items start, and where the last one's end.
  std::vector<uint32_t> starts{0};
  std::vector<Item> items;

  std::span<Item> at(int x) {
    return std::span(items).subspan(starts[x], starts[x + 1] - starts[x]);
  }
  std::span<const Item> at(int x) const {
    return std::span(items).subspan(starts[x], starts[x + 1] - starts[x]);
  }
  /// The items that were added since the last call are the next pixel's.
  void end_pixel() { starts.push_back(static_cast<uint32_t>(items.size())); }
};

/// A deep part's samples as its file has them: unsorted, and perhaps overlapping.
struct DeepPart {
  Strings channels;
  /// A sample is one value for each channel. An integer's bits stand in a float.
  std::vector<RaggedRow<float>> rows;
};

struct DeepSample {
  /// Premultiplied by its own alpha.
  Pixel color;
  /// The same for a point; a volume lies between them.
  float front = 0, back = 0;
  uint32_t id = 0;
};

/// Tidy samples: sorted, and none overlapping another.
struct DeepPixels {
  Box window;
  std::vector<RaggedRow<DeepSample>> rows;

  /// In the file's coordinates. Empty outside the window.
  std::span<const DeepSample> at(int x, int y) const {
    return window.contains(x, y) ? rows[y - window.y].at(x - window.x)
                                 : std::span<const DeepSample>();
  }
};

/// Sorts a pixel's samples, splits volumes where others begin or end, and merges what coincides.
/// There are at most twice as many afterwards.
void tidy(std::vector<DeepSample>& samples);
/// Tidy samples, each laid over those behind it.
Pixel flattened(std::span<const DeepSample> samples);

/// Three of a deep part's channels as colour, and another as the ids. Any may be absent.
DeepPixels read_deep_pixels(const Part& part, const std::array<std::string, 3>& color,
                            const std::string& ids = "");

/// Gives the channels of a deep part their flat samples. Depth and integers are those of the sample
/// that brings a pixel to half of its alpha; all else is composited.
void flatten(Part& part);

}  // namespace ssfx

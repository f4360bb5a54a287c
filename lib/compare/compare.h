// Compares two files, all channels by name, and judges them layer by layer.
#pragma once

#include "lib/compare/channel_pairs.h"
#include "lib/compare/noise.h"

namespace ssfx {

struct Limits {
  /// A pixel differs if any channel does by more than this.
  std::optional<double> tolerance;
  std::optional<double> fail_percent, hard_fail, min_psnr;
  /// Channels, layers or parts. Empty for all.
  Strings channels;
  bool flip = false;
  std::optional<double> max_flip;
  /// Pixels for each degree of the viewer's field.
  double ppd = 67;
  bool noise = false, ignore_windows = false;

  double pixel_tolerance() const { return tolerance.value_or(1e-6); }
  /// FLIP and the noise test take the place of the default tolerance, but not of one that is given.
  bool counts_pixels() const { return tolerance || fail_percent || !(max_flip || noise); }
};

struct ChannelDifference {
  std::string name;
  double max_error = 0;
};

struct LayerDifference : PairedLayer {
  bool equal = true;
  double max_error = 0;
  /// In dB, by the layer's own peak. Infinite if they are equal, and unset for ids.
  std::optional<double> psnr;
};

struct Difference {
  /// Why the two are not the same. Empty if they are.
  Strings faults;
  size_t pixels = 0, differing_pixels = 0;
  /// Over all channels but ids, as OpenImageIO's idiff has them.
  double max_error = 0, mean_error = 0, rms_error = 0;
  /// That of `worst_layer`. Infinite if all are equal.
  double psnr = std::numeric_limits<double>::infinity();
  std::string worst_layer;
  /// Where `max_error` is.
  std::string worst_channel;
  int worst_x = 0, worst_y = 0;
  /// Those that differ by more than the tolerance.
  std::vector<ChannelDifference> channels;
  std::vector<LayerDifference> layers;
  /// Each pixel's greatest error, over `window`. Empty if no channel could be compared.
  Plane errors;
  Box window;

  /// The mean of `flip_errors`, which lie over the display window.
  std::optional<double> flip;
  Plane flip_errors;
  bool flip_is_hdr = false;
  /// Its box is in the file's coordinates.
  std::optional<NoiseVerdict> noise;

  double differing_percent() const {
    return pixels == 0 ? 0
                       : 100 * static_cast<double>(differing_pixels) / static_cast<double>(pixels);
  }
};

/// Takes files whose values are as stored (Content::kData). Throws a UsageError if
/// `limits.channels` names something that neither has.
Difference compare_files(ImageFile expected, ImageFile actual, const Limits& limits);

}  // namespace ssfx

// Compares two files, all channels by name. The figures are those of OpenImageIO's idiff.
#pragma once

#include <optional>

#include "lib/image/image_file.h"

namespace ssfx {

struct Limits {
  /// A pixel differs if any channel does by more than this.
  double tolerance = 1e-6;
  double fail_percent = 0;
  std::optional<double> hard_fail, min_psnr;
  /// Channels, layers or parts. Empty for all.
  Strings channels;
};

struct ChannelDifference {
  std::string name;
  double max_error = 0;
};

struct Difference {
  /// Why the two are not the same. Empty if they are.
  Strings faults;
  size_t pixels = 0, differing_pixels = 0;
  double max_error = 0, mean_error = 0, rms_error = 0;
  /// In dB, from the greatest value of either file or 1. Infinite if they are equal.
  double psnr = std::numeric_limits<double>::infinity();
  /// Where `max_error` is.
  std::string worst_channel;
  int worst_x = 0, worst_y = 0;
  /// Those that differ by more than the tolerance.
  std::vector<ChannelDifference> channels;
  /// Each pixel's greatest error, over `window`. Empty if no channel could be compared.
  Plane errors;
  Box window;

  double differing_percent() const {
    return pixels == 0 ? 0
                       : 100 * static_cast<double>(differing_pixels) / static_cast<double>(pixels);
  }
};

/// Throws a UsageError if `limits.channels` names something that neither file has.
Difference compare_files(ImageFile expected, ImageFile actual, const Limits& limits);

/// Black where the error is within the tolerance, and from blue through red to white up to the
/// greatest error, on a log scale. Magenta where only one side is a number.
ColorPlanes heat_map(const Plane& errors, double tolerance);

}  // namespace ssfx

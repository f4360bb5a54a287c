#pragma once

#include "lib/base/files.h"
#include "lib/formats/picture.h"
#include "lib/scene/frame.h"

namespace ssfx {

struct WriteOptions {
  /// Bound to this object.
  OptionList options();
  /// Throws a UsageError unless the options suit that format.
  void check(const std::string& for_format) const;

  /// A file extension. Empty if the output's name decides.
  std::string format;
  std::optional<RasterType> type;
  std::string compression;
  /// Roles and layers that are kept beside the colour. Unset, all are.
  std::optional<Strings> keep;
};

enum class Destination : uint8_t { kFile, kPipe };

/// The colour over the display window, for a format that holds no passes.
Picture picture_of(Frame& frame);

/// The bytes of a file in that format.
Pieces encode_frame(Frame& frame, const WriteOptions& options, const std::string& format,
                    Destination destination);

/// Throws a FrameError if `path` is the deep file that the frame came from.
void check_may_replace(const Frame& frame, const std::string& path);

/// In the format that the path's extension names.
void write_frame(Frame& frame, const std::string& path, const WriteOptions& options = {});

}  // namespace ssfx

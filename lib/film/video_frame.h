#pragma once

#include "lib/base/buffer.h"
#include "lib/formats/picture.h"

namespace ssfx {

/// Named as ffmpeg names them. YUV is BT.709, in the video range.
enum class PixelFormat : uint8_t { kYuv420, kYuv422TenBits, kYuva444TenBits, kPlanarRgb };
inline constexpr std::string_view kPixelFormatNames = "yuv420p|yuv422p10le|yuva444p10le|gbrp";

/// A picture as raw planes.
struct VideoFrame {
  PixelFormat format{};
  int width = 0, height = 0;
  Buffer planes;
};

/// It is dithered. Where chroma is halved, an odd size repeats its last row or column. Without
/// alpha, it is as over black.
VideoFrame to_video_frame(const Picture& picture, PixelFormat format);

}  // namespace ssfx

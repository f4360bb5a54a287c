#include "lib/film/video_frame.h"

#include "lib/base/dither.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

namespace {

/// Luma, and the blue and red differences, in steps of an 8-bit code (ITU-R BT.709).
SSFX_INLINE Floats3 to_ycbcr(Floats3 rgb) {
  const Floats luma = dot(rgb, Vec3{0.2126F, 0.7152F, 0.0722F});
  return {16 + 219 * luma, 128 + (rgb.z - luma) * (224 / 1.8556F),
          128 + (rgb.x - luma) * (224 / 1.5748F)};
}

template <class Code>
void quantize(const float* __restrict values, int width, int y, float scale,
              Code* __restrict codes) {
  const float* thresholds = blue_noise_dither().row(y % kDitherSize);
  for (int left = 0; left < width; left += kDitherSize) {
    for (int x = 0; x < std::min(kDitherSize, width - left); ++x)
      // Short of the whole step, so that rounding leaves a flat black or white as it is.
      codes[left + x] =
          static_cast<Code>(values[left + x] * scale + (0.01F + 0.98F * thresholds[x]));
  }
}

/// Chroma lies on the even columns, and between the two rows.
void halve(const float* __restrict above, const float* __restrict below, int width,
           float* __restrict out) {
  for (ptrdiff_t x = 0; x < width; x += 2) {
    out[x / 2] = 0.25F * (above[x] + below[x]) +
                 0.125F * (above[x - 1] + below[x - 1] + above[x + 1] + below[x + 1]);
  }
}

template <class Code>
VideoFrame convert(const Picture& picture, PixelFormat format) {
  const bool has_alpha = format == PixelFormat::kYuva444TenBits;
  const bool is_rgb = format == PixelFormat::kPlanarRgb;
  const int across = has_alpha || is_rgb ? 1 : 2;
  const int down = format == PixelFormat::kYuv420 ? 2 : 1;
  const Box size = picture.color[0].bounds();
  const int width = round_up(size.width, across);
  const int height = round_up(size.height, down);
  const ptrdiff_t full = static_cast<ptrdiff_t>(width) * height;
  const ptrdiff_t chroma = full / (across * down);
  const Buffer planes(sizeof(Code) * (full * (has_alpha ? 2 : 1) + 2 * chroma));
  const float scale = sizeof(Code) == 1 ? 1 : 4;
  for_each_strip(height, 16, [&](int top, int bottom) {
    ColorPlanes rows[2] = {make_planes<4>(size.width, 1), make_planes<4>(size.width, 1)};
    Plane halved(width, 1);
    for (int y = top; y < bottom; ++y) {
      ColorPlanes& row = rows[y % down];
      picture_row(picture, std::min(y, size.height - 1), {.straight_alpha = has_alpha}, row);
      for (int x = 0; x < size.width; x += kLanes) {
        const Floats3 rgb = load3(row, x, 0);
        store3(is_rgb ? Floats3{rgb.y, rgb.z, rgb.x} * 255 : to_ycbcr(rgb), row, x, 0);
      }
      for (const Plane& plane : row) plane.extend_row(0);
      Code* line = planes.as<Code>() + static_cast<ptrdiff_t>(y) * width;
      quantize(row[0].row(0), width, y, scale, line);
      if (has_alpha) quantize(row[3].row(0), width, y, 1023, line + 3 * full);
      for (int i = 1; i < 3 && y % down == down - 1; ++i) {
        if (across == 2) halve(rows[0][i].row(0), row[i].row(0), width, halved.row(0));
        quantize((across == 2 ? halved : row[i]).row(0), width / across, y / down, scale,
                 planes.as<Code>() + full + (i - 1) * chroma +
                     static_cast<ptrdiff_t>(y / down) * (width / across));
      }
    }
  });
  return {format, width, height, planes};
}

}  // namespace

VideoFrame to_video_frame(const Picture& picture, PixelFormat format) {
  const bool is_deep =
      format == PixelFormat::kYuv422TenBits || format == PixelFormat::kYuva444TenBits;
  return is_deep ? convert<uint16_t>(picture, format) : convert<uint8_t>(picture, format);
}

SSFX_SIMD_END

SSFX_EXPORT(VideoFrame, to_video_frame, (const Picture& picture, PixelFormat format),
            (picture, format))

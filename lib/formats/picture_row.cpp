#include "lib/formats/picture.h"
#include "lib/simd/floats3.h"

SSFX_SIMD_BEGIN

void picture_row(const Picture& picture, int y, RowFormat format, ColorPlanes& row) {
  const bool converts = !picture.encoded && picture.to_rec709 != Mat3{};
  const auto unit = [](Floats x) { return select(x > 0, min(x, 1), 0); };  // NaN becomes 0.
  for (int x = 0; x < picture.color[0].width(); x += kLanes) {
    Rgba c = load_rgba(picture.color, x, y);
    if (converts) c.rgb = picture.to_rec709 * c.rgb;
    if (format.straight_alpha) c.rgb = c.rgb / select(c.a > 1e-20F, c.a, 1);
    if (format.srgb) {
      c = {each(c.rgb, unit), unit(c.a)};
      if (!picture.encoded) c.rgb = each(c.rgb, [](Floats v) { return encode_unit_srgb(v); });
    }
    store_rgba(c, row, x, 0);
  }
}

SSFX_SIMD_END

SSFX_EXPORT(void, picture_row, (const Picture& picture, int y, RowFormat format, ColorPlanes& row),
            (picture, y, format, row))

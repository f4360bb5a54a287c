#include "filters/color/ocio.h"
#include "filters/effect.h"

SSFX_SIMD_BEGIN

struct Lut : Effect {
  static constexpr About kAbout{
      .name = "lut",
      .scope = Scope::kFrame,
      .summary = "A look-up table, in any format that OpenColorIO reads",
      .example = "--file looks/warm.cube",
      .details = "The table gets the colour as it is in the frame, without its premultiplication."};

  const std::string file = option.file("file", "The table: .cube, .3dl, .spi1d, .clf, .cdl...");

  auto transform() const {
    return option.cached(file, [&] { return ColorTransform::from_file(file); });
  }

  void check() const {
    if (file.empty()) fail<UsageError>("needs --file FILE");
    transform();
  }

  void apply(Frame& frame) const { transform()->apply(frame.edit_color()); }
};

SSFX_SIMD_END

SSFX_EFFECT(Lut)

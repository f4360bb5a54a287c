#include "filters/color/ocio.h"
#include "filters/effect.h"

SSFX_SIMD_BEGIN

struct Lut : Effect {
  static constexpr About kAbout{
      .name = "lut",
      .summary = "A look-up table, in any format that OpenColorIO reads",
      .example = "--file looks/warm.cube",
      .details =
          "The LUT gets the frame's colour unpremultiplied, and in the frame's own colour space."};

  const std::string file = option.file("file", "The LUT file: .cube, .3dl, .spi1d, .clf, .cdl...");

  auto transform() const {
    return option.cached(file, [&] { return ColorTransform::from_file(file); });
  }

  void check() const {
    if (file.empty()) fail<UsageError>("needs --file FILE");
    transform();
  }

  std::shared_ptr<const ColorTransform> table;

  void prepare(Frame& /*frame*/) { table = transform(); }

  void curve_row(Planes<3>& row) const { table->apply(row); }
};

SSFX_SIMD_END

SSFX_EFFECT(Lut)

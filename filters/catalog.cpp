#include "filters/catalog.h"

// clang-format off
#define SSFX_EFFECTS(X)                 \
  X("Blur and glow", Blur)              \
  X("Blur and glow", Bloom)             \
  X("Blur and glow", Flare)             \
  X("Blur and glow", Sharpen)           \
  X("Colour", Tonemap)                  \
  X("Colour", Grade)                    \
  X("Colour", Lut)                      \
  X("Colour", Display)                  \
  X("Colour", Vignette)                 \
  X("Colour", Grain)                    \
  X("Colour", Show)                     \
  X("Lines and warps", Edges)           \
  X("Lines and warps", Outline)         \
  X("Lines and warps", Antialias)       \
  X("Lines and warps", Ripple)          \
  X("Lines and warps", Distort)         \
  X("Lens and shutter", Dof)            \
  X("Lens and shutter", MotionBlur)     \
  X("Lens and shutter", Accumulate)     \
  X("Lens and shutter", Trail)          \
  X("Air and depth", Fog)               \
  X("Air and depth", Smoke)             \
  X("Air and depth", Shafts)            \
  X("Air and depth", Scan)              \
  X("Air and depth", Flood)             \
  X("Air and depth", Merge)             \
  X("Air and depth", Intersect)         \
  X("Air and depth", ForceField)        \
  X("Light", Rim)                       \
  X("Light", Toon)                      \
  X("Light", Relight)                   \
  X("Light", Shadow)                    \
  X("Light", Project)                   \
  X("Light", Ao)                        \
  X("Light", Bounce)                    \
  X("Light", Reflect)                   \
  X("Light", Subsurface)                \
  X("Light", Sky)                       \
  X("Paint", Kuwahara)                  \
  X("Paint", Pixelate)                  \
  X("Paint", Posterize)                 \
  X("Framing", Resize)                  \
  X("Framing", Downsample)              \
  X("Framing", Crop)                    \
  X("Framing", Flatten)
// clang-format on

namespace ssfx {

#define SSFX_DECLARE(family, Name) std::unique_ptr<Runner> make_##Name(Options& options);
SSFX_EFFECTS(SSFX_DECLARE)

Catalog catalog() {
#define SSFX_LIST(family, Name) {family, make_##Name},
  static const std::vector<EffectType> effects{SSFX_EFFECTS(SSFX_LIST)};
  return effects;
}

}  // namespace ssfx

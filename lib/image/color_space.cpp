#include "lib/image/color_space.h"

#include <array>

#include "lib/base/fail.h"

namespace ssfx {
namespace {

constexpr Chromaticities kRec709{0.64F, 0.33F, 0.3F, 0.6F, 0.15F, 0.06F, 0.3127F, 0.329F};
constexpr Gamut kGamuts[] = {
    {"ACEScg",
     "ap1",
     "acescg|ap1",
     {0.713F, 0.293F, 0.165F, 0.83F, 0.128F, 0.044F, 0.32168F, 0.33767F}},
    {"ACES2065-1",
     "ap0",
     "aces2065|ap0",
     {0.7347F, 0.2653F, 0, 1, 0.0001F, -0.077F, 0.32168F, 0.33767F}},
    {"Rec.2020",
     "rec2020",
     "2020|2100",
     {0.708F, 0.292F, 0.17F, 0.797F, 0.131F, 0.046F, 0.3127F, 0.329F}},
    {"P3-D65", "p3d65", "p3", {0.68F, 0.32F, 0.265F, 0.69F, 0.15F, 0.06F, 0.3127F, 0.329F}},
    {"Adobe RGB", "adobergb", "adobe", {0.64F, 0.33F, 0.21F, 0.71F, 0.15F, 0.06F, 0.3127F, 0.329F}},
    {"XYZ", "ciexyzd65", "xyz", {1, 0, 0, 1, 0, 0, 1.0F / 3, 1.0F / 3}},
    {"Rec.709", "rec709", "709|srgb|1886", kRec709},
};

bool agree(const Chromaticities& a, const Chromaticities& b) {
  return std::ranges::equal(a, b, [](float p, float q) { return std::abs(p - q) < 1e-3F; });
}

Vec3 xyz_of(const Chromaticities& c, size_t index) {
  return {c[2 * index], c[2 * index + 1], 1 - c[2 * index] - c[2 * index + 1]};
}

Vec3 white_of(const Chromaticities& c) { return xyz_of(c, 3) / c[7]; }

Mat3 to_xyz(const Chromaticities& c) {
  const Mat3 primaries = transposed({xyz_of(c, 0), xyz_of(c, 1), xyz_of(c, 2)});
  return primaries * diagonal(inverse(primaries) * white_of(c));
}

/// Bradford's chromatic adaptation (Lam 1985).
Mat3 adaptation(Vec3 from_white, Vec3 to_white) {
  constexpr Mat3 kCones{
      {0.8951F, 0.2664F, -0.1614F}, {-0.7502F, 1.7135F, 0.0367F}, {0.0389F, -0.0685F, 1.0296F}};
  const Vec3 from = kCones * from_white;
  const Vec3 to = kCones * to_white;
  return inverse(kCones) * diagonal({to.x / from.x, to.y / from.y, to.z / from.z}) * kCones;
}

}  // namespace

std::span<const Gamut> known_gamuts() { return kGamuts; }

const Gamut* find_gamut(const Chromaticities& primaries) {
  const auto* found = std::ranges::find_if(
      kGamuts, [&](const Gamut& gamut) { return agree(primaries, gamut.primaries); });
  return found == std::end(kGamuts) ? nullptr : found;
}

ColorSpace ColorSpace::of(const Chromaticities& primaries, const std::string& file) {
  ColorSpace space;
  if (agree(primaries, kRec709)) return space;
  const Gamut* gamut = find_gamut(primaries);
  space.name = gamut != nullptr ? gamut->name : "custom primaries";
  // XYZ states colours absolutely: its "white" is no illuminant to adapt from.
  const Mat3 adapt =
      space.name == "XYZ" ? Mat3{} : adaptation(white_of(primaries), white_of(kRec709));
  space.to_rec709 = inverse(to_xyz(kRec709)) * adapt * to_xyz(primaries);
  space.from_rec709 = inverse(space.to_rec709);
  space.luma = transposed(space.to_rec709) * space.luma;
  if (!std::isfinite(length(space.from_rec709 * grey(1)) + length(space.luma))) {
    fail<FileError>("{}: is corrupt: its chromaticities span no colour space", file);
  }
  return space;
}

}  // namespace ssfx

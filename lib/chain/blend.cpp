#include "lib/chain/blend.h"

namespace ssfx {

void BlendOptions::check() const {
  option.depend("invert-mask", "mask");
  Matte::check("mask", mask);
  Matte::check("select", select);
}

Blend BlendOptions::of(Frame& frame) const {
  if (mask.empty()) return {mix};
  const Plane plane = Matte(frame, "mask", mask, option.folder()).coverage();
  if (!invert) return {mix, plane};
  return {mix, plane_of(frame.bounds(), [&](int x, int y) { return 1 - plane.at(x, y); })};
}

}  // namespace ssfx

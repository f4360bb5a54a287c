// Environment maps, laid out as OpenEXR defines them. Directions here have y up.
#if defined(SSFX_FILTERS_LIGHT_SKY_BOX_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_LIGHT_SKY_BOX_H
#undef SSFX_FILTERS_LIGHT_SKY_BOX_H
#else
#define SSFX_FILTERS_LIGHT_SKY_BOX_H
#endif

#include "filters/light/surfaces.h"

SSFX_SIMD_BEGIN

class SkyBox {
 public:
  /// One lat-long map, one column of six faces, or the six faces: +x, -x, +y, -y, +z, -z.
  void read(const Options& option, const Strings& paths, const Frame& frame) {
    for (const std::string& path : paths) images_.push_back(Texture::read(option, path, frame));
    for (size_t i = 0; i < images_.size() && images_.size() == 6; ++i) {
      const Vec2 size = images_[i].size();
      if (size.x != size.y)
        fail<FrameError>("{}: is {}x{}, but a cube's face is square", paths[i], size.x, size.y);
    }
  }

  explicit operator bool() const { return !images_.empty(); }

  Floats3 toward(Floats3 d) const {
    const Vec2 size = images_[0].size();
    if (images_.size() == 1 && size.y != 6 * size.x) {
      return images_[0].rgb(texel({0.5F - atan2(d.x, d.z) / (2 * kPi), acos(d.y) / kPi}, size));
    }
    const Floats3 a = each(d, [](Floats v) { return abs(v); });
    const Bools on_x = a.x >= max(a.y, a.z);
    const Bools on_y = (a.y >= a.z) & !on_x;
    const Floats major = select(on_x, d.x, select(on_y, d.y, d.z));
    const Floats face = select(on_x, 0, select(on_y, 2, 4)) + select(major < 0, 1, 0);
    const Floats2 uv =
        Floats2{select(on_x, d.z / major, select(on_y, d.x / abs(major), -d.x / major)),
                select(on_y, -d.z / major, -d.y / abs(major))} *
            0.5F +
        Vec2{0.5F, 0.5F};
    if (images_.size() == 1)
      return images_[0].rgb(texel(uv, {size.x, size.x}) + Floats2{0, face * size.x});
    Floats3 result = Vec3{};
    for (size_t i = 0; i < images_.size(); ++i) {
      const Bools on_it = face == static_cast<float>(i);
      if (any(on_it)) result = select(on_it, images_[i].rgb(texel(uv, images_[i].size())), result);
    }
    return result;
  }

 private:
  /// The outer texels' centres lie on the seams.
  SSFX_INLINE static Floats2 texel(Floats2 uv, Vec2 size) {
    return uv * (size - Vec2{1, 1}) + Vec2{0.5F, 0.5F};
  }

  std::vector<Texture> images_;
};

SSFX_SIMD_END

#endif

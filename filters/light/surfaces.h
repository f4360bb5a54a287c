// What the effects that light a frame read at each pixel.
#if defined(SSFX_FILTERS_LIGHT_SURFACES_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_LIGHT_SURFACES_H
#undef SSFX_FILTERS_LIGHT_SURFACES_H
#else
#define SSFX_FILTERS_LIGHT_SURFACES_H
#endif

#include "filters/kernels/sampling.h"
#include "filters/kernels/world.h"
#include "lib/chain/mend.h"
#include "lib/frame_io/frame_reader.h"

SSFX_SIMD_BEGIN

struct SurfacePoint {
  /// False on the background.
  Bools exists;
  Floats3 position, normal, toward_camera;
};

struct Surfaces {
  Planes<3> normals, albedo_pass;
  /// Empty in a frame that has none.
  Plane depth;
  View view;

  /// With `placed`, positions are the world's. Without, the frame may lack depth.
  void read(Frame& frame, bool placed) {
    if (placed || frame.has_depth()) depth = frame.depth();
    normals = frame.normals();
    view = placed ? frame.placed_view() : frame.view();
  }
  /// Gives each pixel on a silhouette the normal of the surface that its depth is from, for
  /// effects that work out a mask before they shade.
  void unmix_normals(const Silhouettes& silhouettes) {
    if (silhouettes.empty()) return;
    const Planes<3> mixed = std::exchange(normals, clone(normals));
    for_each_mixed(silhouettes, [&](const MixedPixel& pixel) {
      for (size_t axis = 0; axis < 3; ++axis) {
        normals[axis].at(pixel.x, pixel.y) =
            (mixed[axis].row(pixel.y) + pixel.x)[pixel.inner(pixel.own())];
      }
    });
  }
  void read_albedo(Frame& frame) {
    if (frame.channels().offers(Role::kAlbedo)) albedo_pass = frame.albedo();
  }

  SSFX_INLINE SurfacePoint point(const At& at) const {
    const Floats z = depth ? at.read(depth) : 1;
    const Floats3 normal = at.inner(normals);
    return {is_finite(z) & (dot(normal, normal) > 0), world_position(view, at.pixel(), z), normal,
            -view_ray(view, at.pixel()).direction};
  }

  /// Not premultiplied. The colour stands in for a missing pass.
  SSFX_INLINE Floats3 albedo(const Rgba& c, const At& at) const {
    return albedo_pass[0] ? at.inner(albedo_pass) : c.rgb / select(c.a > 1e-6F, c.a, 1);
  }
};

/// An image that an effect looks up: a ramp, a matcap, a slide, a sky.
struct Texture {
  ColorPlanes color;
  /// From its primaries to the frame's.
  Mat3 primaries;

  static Texture read(const Options& option, const std::string& path, const Frame& frame,
                      Content content = Content::kColor) {
    if (path.empty()) return {};
    Texture texture = *option.cached(path + (content == Content::kData ? ":data" : ""), [&] {
      Frame image = read_frame(path, {}, {}, content);
      Texture whole{image.color(), image.color_space().to_rec709};
      if (count_non_finite(whole.color) > 0) mend(whole.color);
      return whole;
    });
    texture.primaries = frame.color_space().from_rec709 * texture.primaries;
    return texture;
  }

  explicit operator bool() const { return static_cast<bool>(color[0]); }
  Vec2 size() const {
    return {static_cast<float>(color[0].width()), static_cast<float>(color[0].height())};
  }
  SSFX_INLINE Floats3 rgb(Floats2 texel) const {
    return primaries * Bilinear(color[0], texel).rgb_of(color);
  }
};

SSFX_SIMD_END

#endif

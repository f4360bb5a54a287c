// What the effects that light a frame read at each pixel.
#if defined(SSFX_FILTERS_LIGHT_SURFACES_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_LIGHT_SURFACES_H
#undef SSFX_FILTERS_LIGHT_SURFACES_H
#else
#define SSFX_FILTERS_LIGHT_SURFACES_H
#endif

#include "filters/kernels/sampling.h"
#include "filters/kernels/world.h"
#include "lib/frame_io/frame_reader.h"
#include "lib/scene/mend.h"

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
  bool has_shadow_catcher = false;
  static constexpr float kBlack = 2e-3F;

  /// With `placed`, positions are the world's. Without, the frame may lack depth.
  void read(Frame& frame, bool placed) {
    if (placed || frame.has_depth()) depth = frame.depth();
    normals = frame.normals();
    view = placed ? frame.placed_view() : frame.view();
  }
  /// Gives each pixel on a silhouette the normal of the surface that its depth is from, for
  /// effects that work out a mask before they shade.
  void unmix_normals(const Fragments& fragments) {
    if (fragments.empty()) return;
    const Planes<3> mixed = std::exchange(normals, clone(normals));
    for_each_mixed(fragments, [&](const MixedPixel& pixel) {
      for (size_t axis = 0; axis < 3; ++axis) {
        normals[axis].at(pixel.x, pixel.y) =
            (mixed[axis].row(pixel.y) + pixel.x)[pixel.inner(pixel.own())];
      }
    });
  }
  /// A shadow catcher is a surface without colour, whose alpha is the shadow on it.
  static bool find_shadow_catcher(Frame& frame) {
    if (!frame.has_depth()) return false;
    const ColorPlanes& color = frame.color();
    const Plane& z = frame.depth();
    int surfaces = 0;
    int catching = 0;
    for (int y = 0; y < z.height(); y += 1 + z.height() / 128) {
      for (int x = 0; x < z.width(); x += 1 + z.width() / 128) {
        // On a silhouette, a black surface has a low alpha too.
        if (std::max({z.clamped(x - 2, y), z.clamped(x + 2, y), z.clamped(x, y - 2),
                      z.clamped(x, y + 2)}) == kInfinity)
          continue;
        ++surfaces;
        catching += color[3].at(x, y) < 0.9F && length(vec3_at(color, x, y)) < kBlack ? 1 : 0;
      }
    }
    return 100 * catching > surfaces;
  }

  /// False where the pixel is a caught shadow, which no light may fill.
  SSFX_INLINE Bools takes_light(const Rgba& c) const {
    return greatest(c.rgb) > (has_shadow_catcher ? kBlack : -kInfinity);
  }

  void read_albedo(Frame& frame) {
    has_shadow_catcher = find_shadow_catcher(frame);
    if (frame.channels().offers(Role::kAlbedo)) albedo_pass = frame.albedo();
  }

  SSFX_INLINE SurfacePoint point(const At& at) const {
    const Floats z = depth ? at.depth(depth) : 1;
    const Floats3 normal = at.inner(normals);
    return {is_finite(z) & (dot(normal, normal) > 0), world_position(view, at.pixel(), z), normal,
            -view_ray(view, at.pixel()).direction};
  }

  /// Not premultiplied. The colour stands in for a missing pass.
  SSFX_INLINE Floats3 albedo(const Rgba& c, const At& at) const {
    return albedo_pass[0] ? select(takes_light(c), at.inner(albedo_pass), Vec3{})
                          : c.rgb / select(c.a > 1e-6F, c.a, 1);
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

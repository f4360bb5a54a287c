#include "filters/light/painted_sky.h"
#include "filters/light/sky_box.h"

SSFX_SIMD_BEGIN

struct Sky : Effect {
  static constexpr About kAbout{
      .name = "sky",
      .scope = Scope::kSurfaces,
      .summary = "A new background: a sky box, or a painted sky",
      .needs = "camera",
      .example = "--hour 17.5 --clouds 0.5",
      .details =
          "It goes under alpha, and replaces an opaque background where depth is infinite. A map "
          "is laid out as OpenEXR defines: lat-long with +y up and +z in its middle, or a column "
          "of the faces +x, -x, +y, -y, +z, -z. In a world with z up, the map's +z lies along -y."};

  const Strings map_files =
      option.files("map", "A lat-long or cube map; or repeat it for six faces");
  const float rotate = option.number("rotate", 0, kAngle, "Rotates the sky about the up axis");
  PaintedSky painted{option};

  SkyBox box;
  View view;
  Mat3 to_sky;
  /// Whether the old background is opaque.
  bool replaces = false;
  Plane depth;

  void check() const {
    option.only(
        "hour|zenith|horizon|sun|sun-size|sun-color|moon|moon-size|moon-color|clouds|wind|seed",
        map_files.empty(), "without --map");
    option.only("wind", painted.clouds > 0, "with --clouds above 0");
    option.only("sun-color", painted.sun_size > 0, "with --sun-size above 0");
    option.only("moon|moon-color", painted.moon_size > 0, "with --moon-size above 0");
    if (map_files.size() > 1 && map_files.size() != 6) {
      fail<UsageError>("takes one --map, or six faces; it was given {}", map_files.size());
    }
  }

  static bool has_opaque_background(const Plane& depth, const Plane& alpha) {
    int balance = 0;
    for (int y = 0; y < depth.height(); y += 1 + depth.height() / 100) {
      for (int x = 0; x < depth.width(); ++x) {
        if (depth.at(x, y) == kInfinity) balance += alpha.at(x, y) > 0.5F ? 1 : -1;
      }
    }
    return balance >= 0;
  }

  void fit(Frame& frame) {
    replaces = (frame.has_depth() || !frame.has_alpha()) &&
               has_opaque_background(frame.depth(), frame.color()[3]);
    const Screen screen = frame.screen();
    if (hull(screen.data, screen.display) == screen.data) return;
    frame.fix_camera();
    frame.extend(screen.display);
  }

  void prepare(Frame& frame) {
    view = frame.view();
    if (replaces) depth = frame.depth();
    const float angle = radians(rotate);
    to_sky = Mat3{{std::cos(angle), std::sin(angle), 0}, {-std::sin(angle), std::cos(angle), 0}} *
             to_upright(frame);
    box.read(option, map_files, frame);
    painted.prepare(frame);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    Rgba kept = c;
    if (replaces) kept = select(is_finite(at.depth(depth)) | (c.a < 0.5F), c, Rgba{Vec3{}, 0});
    if (!any(kept.a < 1)) return c;
    const Floats3 d = to_sky * view_ray(view, at.pixel()).direction;
    const Floats3 sky = box ? box.toward({d.x, d.z, -d.y})
                            : painted.toward(d, view.orthographic ? 0 : 1 / view.focal.x);
    return select(kept.a < 1, over(kept, {sky, 1}), c);
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Sky)

#pragma once

#include <optional>
#include <string>

#include "lib/base/geometry.h"

namespace ssfx {

/// Where a frame's pixels lie. The camera belongs to the display window.
struct Screen {
  Box data, display;
  float pixel_aspect = 1;

  /// The display window's width over its height, as seen.
  float aspect() const {
    return pixel_aspect * static_cast<float>(display.width) / static_cast<float>(display.height);
  }
  Vec2 display_size() const {
    return {static_cast<float>(display.width), static_cast<float>(display.height)};
  }
  /// From 0..1 of the display window to pixels of the data window, where centres are at +0.5.
  Vec2 to_pixel(Vec2 uv) const {
    return {uv.x * display_size().x + static_cast<float>(display.x - data.x),
            uv.y * display_size().y + static_cast<float>(display.y - data.y)};
  }
  /// Scales pixels so that round is round, and a corner is 1 from the centre.
  Vec2 to_half_diagonals() const {
    return Vec2{pixel_aspect, 1} *
           (2 / length(Vec2{display_size().x * pixel_aspect, display_size().y}));
  }
  Vec2 to_uv(Vec2 pixel) const {
    const Vec2 offset = pixel - to_pixel({});
    return {offset.x / display_size().x, offset.y / display_size().y};
  }
};

/// The `source` of a camera whose lens nothing speaks for.
inline constexpr std::string_view kGuessedLens = "a guess";

/// A perspective or orthographic camera. Its own space has x right, y up and z forward.
struct Camera {
  Vec3 position;
  /// Its right, up and forward in the world, as rows.
  Mat3 axes{{1, 0, 0}, {0, 1, 0}, {0, 0, -1}};
  bool orthographic = false;
  /// A point is seen at `center + scale * (x, -y) / z` of the display window, without the division
  /// if orthographic.
  Vec2 scale{1, 1}, center{0.5F, 0.5F};
  /// Whether its place in the world is known, and not only its lens.
  bool placed = true;
  /// False if only its place and direction are known.
  bool has_lens = true;
  /// In mm; 0 if unknown.
  float sensor_width = 0;
  /// Where it came from, for `info`.
  std::string source;

  Vec3 up() const { return axes.y; }
  Vec3 forward() const { return axes.z; }
  /// Horizontal, in degrees.
  float fov() const { return degrees(2 * std::atan(0.5F / scale.x)); }
  void set_fov(float angle, const Screen& screen) {
    orthographic = false;
    set_scale(0.5F / std::tan(radians(angle) / 2), screen);
  }
  /// Sets the horizontal scale, and the vertical one so that round stays round.
  void set_scale(float horizontal, const Screen& screen) {
    scale = {horizontal, horizontal * screen.aspect()};
  }
  /// Whether it is finite, with axes at right angles and a lens.
  bool is_sound() const;

  Vec3 to_camera(Vec3 world) const { return axes * (world - position); }
  Vec3 to_world(Vec3 local) const { return position + transposed(axes) * local; }
};

/// A camera's lens in the pixels of one frame, where centres are at +0.5.
struct View : Camera {
  View() = default;
  View(const Camera& camera, const Screen& screen)
      : Camera(camera),
        focal{camera.scale.x * screen.display_size().x, -camera.scale.y * screen.display_size().y},
        principal(screen.to_pixel(camera.center)) {}

  /// Its y is negative: rows count downward.
  Vec2 focal, principal;

  /// The point in the camera's space that a pixel shows at planar depth `z`.
  Vec3 unproject(Vec2 pixel, float z) const {
    const float spread = orthographic ? 1 : z;
    return {(pixel.x - principal.x) / focal.x * spread, (pixel.y - principal.y) / focal.y * spread,
            z};
  }
  Vec2 project(Vec3 local) const {
    const float shrink = orthographic ? 1 : 1 / local.z;
    return principal + Vec2{focal.x * local.x, focal.y * local.y} * shrink;
  }
};

inline bool Camera::is_sound() const {
  const Mat3 product = axes * transposed(axes);
  const Mat3 unit;
  const float skew =
      length(product.x - unit.x) + length(product.y - unit.y) + length(product.z - unit.z);
  return skew < 0.05F && scale.x > 1e-12F && scale.y > 1e-12F &&
         std::isfinite(length(position) + length(scale) + length(center));
}

}  // namespace ssfx

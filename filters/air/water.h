// The surface of `flood`: its waves, what it mirrors, and how it bends what is under it.
#if defined(SSFX_FILTERS_AIR_WATER_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_AIR_WATER_H
#undef SSFX_FILTERS_AIR_WATER_H
#else
#define SSFX_FILTERS_AIR_WATER_H
#endif

#include "filters/kernels/shading.h"
#include "filters/kernels/world.h"
#include "filters/rays/mirror.h"

SSFX_SIMD_BEGIN

class Water {
 public:
  /// `steepness` scales the waves' slopes. The longest is `wavelength` long.
  Water(Frame& frame, const Heights& heights, float steepness, float wavelength)
      : heights_(heights), depth_(frame.depth()), upright_(to_upright(frame)) {
    for (int i = 0; i < 12 && steepness > 0; ++i) {
      const auto index = static_cast<float>(i);
      const float number = 2 * kPi / wavelength * std::pow(1.17F, index);
      // In deep water, the frequency is the root of gravity times the wave number.
      const double frequency = std::sqrt(9.81 * number / frame.metres_per_unit());
      waves_.push_back(
          {Vec2{std::cos(2.4F * index), std::sin(2.4F * index)}, number,
           static_cast<float>(std::fmod(i * i - frequency * frame.seconds(), 2 * std::numbers::pi)),
           0.02F * steepness});
    }
  }

  /// The colour that is seen through the waves.
  ColorPlanes refracted(const ColorPlanes& color) const {
    constexpr float kBend = 1 - 1 / 1.33F;
    ColorPlanes bent = make_planes<4>(depth_.width(), depth_.height());
    for_each_vector(depth_.bounds(), [&](int x, int y) {
      const Rgba own = load_rgba(color, x, y);
      const Crossing at = crossing(x, y);
      if (!any(at.exists)) return store_rgba(own, bent, x, y);
      const Floats z = min(load(depth_, x, y), 2 * at.position.z);
      const Floats2 pixel = pixel_centers(x, y);
      const Floats2 moved =
          project(heights_.view, unproject(heights_.view, pixel, z) -
                                     at.tilt * (4 * kBend * max(z - at.position.z, 0)));
      // What stands in the air there is not under this water.
      const Bools is_sunk = at.exists & (heights_.at(moved, nearest(depth_, moved)) < 0);
      const Bilinear there(depth_, moved);
      store_rgba(select(is_sunk, Rgba{there.rgb_of(color), there.of(color[3])}, own), bent, x, y);
    });
    return bent;
  }

  /// What the surface mirrors, with its Fresnel reflectance as the fourth plane.
  Planes<4> reflected(const Mirror& mirror) const {
    const View& view = heights_.view;
    Planes<4> seen;
    for (Plane& plane : seen) plane = Plane(depth_.width(), depth_.height(), 0);
    const Floats3 up = view.axes * upright_.z;
    for_each_tile(depth_.bounds(), 16 * kMaxLanes, Marcher::kBatch, [&](Box tile) {
      for (int x = tile.x; x < tile.right(); x += kLanes) {
        Probe rays[Marcher::kBatch];
        int rows[Marcher::kBatch];
        size_t count = 0;
        for (int y = tile.y; y < tile.bottom(); ++y) {
          const Crossing at = crossing(x, y);
          // A little more than is wet, for the waterline's soft pixels.
          const Bools open = at.exists & first_lanes(depth_.width() - x) &
                             (at.position.z < 1.05F * load(depth_, x, y));
          if (!any(open)) continue;
          const Floats3 ray = view.orthographic ? Floats3(Vec3{0, 0, 1}) : normalize(at.position);
          const Floats3 normal = normalize(up + at.tilt);
          const Floats3 out = ray - normal * (2 * dot(ray, normal));
          store(select(open, fresnel(0.02F, -dot(ray, normal)), 0), seen[3].row(y) + x);
          rows[count] = y;
          rays[count++] =
              Mirror::ray(at.position, normalize(out - up * (2 * min(dot(out, up), 0))), open, 0);
        }
        Hit hits[Marcher::kBatch];
        mirror.marcher().trace({rays, count}, hits);
        for (size_t i = 0; i < count; ++i)
          store3(mirror.seen(rays[i], hits[i], 0), seen, x, rows[i]);
      }
    });
    return seen;
  }

 private:
  struct Wave {
    Vec2 heading;
    float number, phase, slope;
  };

  /// Where a pixel's ray enters from above, and what the waves add to the normal there. Both are
  /// in the camera's space.
  struct Crossing {
    Bools exists;
    Floats3 position, tilt;
  };

  SSFX_INLINE Crossing crossing(int x, int y) const {
    const View& view = heights_.view;
    const Floats2 pixel = pixel_centers(x, y);
    const Floats2 height = heights_.along(pixel);
    const Bools exists = (height.x > 0) & (height.y < -1e-6F);
    const Floats z = select(exists, -height.x / height.y, 1);
    const Floats3 place = upright_ * world_position(view, pixel, z);
    const Floats footprint = pixel_size(view, z) / max(-height.y, 1e-3F);
    Floats2 slope = Vec2{};
    for (const Wave& wave : waves_) {
      // Waves that are finer than a pixel would only sparkle.
      const Floats visible = select(exists, sat(1.5F - footprint * (wave.number / 2)), 0);
      if (!any(visible > 0)) break;
      const Floats turns =
          ((place.x * wave.heading.x + place.y * wave.heading.y) * wave.number + wave.phase) /
          (2 * kPi);
      slope =
          slope + Floats2(wave.heading) * (wave.slope * visible * sin(fract(turns) * (2 * kPi)));
    }
    return {exists, unproject(view, pixel, z),
            view.axes * transposed(upright_) * Floats3{slope.x, slope.y, 0}};
  }

  Heights heights_;
  Plane depth_;
  Mat3 upright_;
  std::vector<Wave> waves_;
};

SSFX_SIMD_END

#endif

// What a mirror in the frame shows: its surfaces, and else an environment.
#if defined(SSFX_FILTERS_RAYS_MIRROR_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_RAYS_MIRROR_H
#undef SSFX_FILTERS_RAYS_MIRROR_H
#else
#define SSFX_FILTERS_RAYS_MIRROR_H
#endif

#include "filters/kernels/gaussian.h"
#include "filters/light/sky_box.h"
#include "filters/rays/marcher.h"

SSFX_SIMD_BEGIN

/// Schlick's approximation.
SSFX_INLINE Floats fresnel(Floats reflectance, Floats cosine) {
  const Floats grazing = sat(1 - cosine);
  return lerp(reflectance, 1, sqr(sqr(grazing)) * grazing);
}

class Mirror {
 public:
  /// `environment` is a colour, a sky map's path, or empty for the frame's own background.
  /// Only a `rough` mirror takes rays with blur.
  Mirror(Frame& frame, const Options& option, const ColorOrFile& environment, bool rough)
      : view_(frame.view()),
        color_(frame.color()),
        marcher_(frame.depth(), view_),
        to_sky_(to_upright(frame) * transposed(view_.axes)),
        flat_(environment.color) {
    const Plane& depth = frame.depth();
    if (rough)
      surfaces_ =
          color_pyramid(color_, 2, [&](int x, int y) { return depth.at(x, y) < kInfinity; }, {});
    if (!environment.file.empty()) box_.read(option, {environment.file}, frame);
    if (!flat_ && !box_) background_ = spread_background(depth);
  }

  const Marcher& marcher() const { return marcher_; }

  /// `blur` is the angle that the ray stands for.
  SSFX_INLINE static Probe ray(Floats3 origin, Floats3 direction, Bools open, Floats blur) {
    return {origin, direction, open, min(blur + 0.01F, 0.2F)};
  }

  SSFX_INLINE Floats3 seen(const Probe& ray, const Hit& hit, Floats blur) const {
    const Vec2 size{static_cast<float>(color_[0].width()), static_cast<float>(color_[0].height())};
    // What is about to leave the frame fades, unless it is as near the border as its reflection.
    const Floats margin =
        min(min(hit.pixel.x, size.x - hit.pixel.x), min(hit.pixel.y, size.y - hit.pixel.y));
    const Floats trust =
        select(hit.found, sat(margin / min(0.03F * size.y, 0.1F * hit.way + 0.1F)), 0);
    Floats3 color = all((trust == 1) | !ray.open) ? Floats3(Vec3{}) : environment(ray.direction);
    if (any(hit.found)) {
      const Floats footprint = hit.way * blur * 0.3F;
      Floats3 surface = Bilinear(color_[0], hit.pixel).rgb_of(color_);
      if (any(footprint >= 2))
        surface = select(
            footprint >= 2,
            surfaces_.read(hit.pixel, 1 / clamp(power_of_two(footprint), 2, Pyramid::kCoarsest)),
            surface);
      color = lerp(color, surface, trust);
    }
    return select(ray.open, color, Vec3{});
  }

 private:
  static constexpr int kCell = 16;

  /// The background at a low resolution, continued smoothly behind what hides it. In a frame
  /// without any, the mean of all.
  Planes<3> spread_background(const Plane& depth) const {
    const Box cells{0, 0, ceil_div(depth.width(), kCell), ceil_div(depth.height(), kCell)};
    // Pixels beside a surface are tinted by it.
    const auto is_clear = [&](int x, int y) {
      return depth.at(x, y) == kInfinity &&
             std::min({depth.clamped(x - 1, y), depth.clamped(x + 1, y), depth.clamped(x, y - 1),
                       depth.clamped(x, y + 1)}) == kInfinity;
    };
    ColorPlanes sums = make_planes<4>(cells.width, cells.height);
    for_each_tile(depth.bounds(), kCell, kCell, [&](Box tile) {
      Pixel sum = Pixel{color_[0].at(tile.x, tile.y), color_[1].at(tile.x, tile.y),
                        color_[2].at(tile.x, tile.y), 1} *
                  1e-14F;
      for (int y = tile.y; y < tile.bottom(); ++y) {
        for (int x = tile.x; x < tile.right(); ++x) {
          if (is_clear(x, y))
            sum = sum + Pixel{color_[0].at(x, y), color_[1].at(x, y), color_[2].at(x, y), 1};
        }
      }
      set_pixel(sums, tile.x / kCell, tile.y / kCell, sum);
    });
    // Ever wider blurs, each of far less weight, reach the cells that have none.
    ColorPlanes spread = clone(sums);
    float weight = 1;
    for (int sigma = 2; sigma < 2 * std::max(cells.width, cells.height); sigma *= 3) {
      weight *= 0.03F;
      for (size_t i = 0; i < sums.size(); ++i) {
        const Plane blurred = gaussian_blur(sums[i], Vec2{1, 1} * static_cast<float>(sigma));
        spread[i] = compute_plane(cells, [&](int x, int y) {
          return load(spread[i], x, y) + load(blurred, x, y) * weight;
        });
      }
    }
    return compute_planes(
        cells, [&](int x, int y) { return load3(spread, x, y) / load(spread[3], x, y); });
  }

  SSFX_INLINE Floats3 environment(Floats3 direction) const {
    if (flat_) return *flat_;
    if (box_) {
      const Floats3 d = to_sky_ * direction;
      return box_.toward({d.x, d.z, -d.y});
    }
    // What lies behind the camera is taken to be as what lies before it.
    const Floats2 pixel = project(view_, {direction.x, direction.y, max(abs(direction.z), 1e-3F)});
    return Bilinear(background_[0], pixel * (1.0F / kCell)).rgb_of(background_);
  }

  View view_;
  ColorPlanes color_;
  Marcher marcher_;
  Pyramid surfaces_;
  Mat3 to_sky_;
  std::optional<Vec3> flat_;
  SkyBox box_;
  Planes<3> background_;
};

SSFX_SIMD_END

#endif

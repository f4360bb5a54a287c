#include <numeric>

#include "filters/effect.h"
#include "filters/kernels/gaussian.h"
#include "filters/kernels/sampling.h"

SSFX_SIMD_BEGIN

struct Kuwahara : Effect {
  static constexpr About kAbout{
      .name = "kuwahara",
      .scope = Scope::kFrame,
      .summary = "A painted look, with brush strokes that follow the picture's edges",
      .example = "--radius 7",
      .details =
          "The anisotropic Kuwahara filter (Kyprianidis, Kang and Döllner 2009). An ellipse lies "
          "along "
          "the local edge, and is cut into 8 sectors. The pixel becomes the mean of their colours, "
          "weighted by `deviation^-sharpness`, so detail flattens and edges stay hard."};

  const float radius = option.number("radius", 6, {0, 64, "pixels"}, "The size of the brush");
  const float sharpness =
      option.number("sharpness", 8, {0, 16}, "How hard the edges between strokes are");
  const float anisotropy = option.number("anisotropy", 1, {0, 4},
                                         "How far strokes stretch along edges; 0 is a round brush");

  static constexpr int kSpokes = 16;

  /// Of colours, and of their square roots, whose differences are closer to what the eye sees.
  struct Sums {
    Rgba color;
    Floats3 root;
  };

  /// The smoothed structure tensor: xx, xy and yy.
  Planes<3> structure(const Planes<3>& roots) const {
    for (const Plane& plane : roots) plane.extend_rows();
    Planes<3> tensor = compute_planes(roots[0].bounds(), [&](int x, int y) {
      Floats3 sum = Vec3{};
      for (const Plane& plane : roots) {
        const auto at = [&](int dx, int dy) { return load_near(plane, x + dx, y + dy); };
        const auto [falling, rising] = std::array{at(1, 1) - at(-1, -1), at(1, -1) - at(-1, 1)};
        const Floats across = 0.625F * (at(1, 0) - at(-1, 0)) + 0.1875F * (falling + rising);
        const Floats down = 0.625F * (at(0, 1) - at(0, -1)) + 0.1875F * (falling - rising);
        sum += Floats3{sqr(across), across * down, sqr(down)};
      }
      return sum;
    });
    for (Plane& plane : tensor) plane = gaussian_blur(plane, Vec2{1, 1} * (radius / 2));
    return tensor;
  }

  /// The ellipse's two half axes.
  SSFX_INLINE std::array<Floats2, 2> brush(Floats3 tensor, float pixel_aspect) const {
    const Floats2 twice{tensor.x - tensor.z + 1e-9F, 2 * tensor.y};
    const Floats angle = atan2(twice.y, twice.x) / 2;
    const Floats2 across{sin(angle + kPi / 2), sin(angle)};
    const Floats stretch = 1 + anisotropy * sat(length(twice) / (tensor.x + tensor.z + 1e-6F));
    const Vec2 size{radius, radius * pixel_aspect};
    return {Floats2{-across.y, across.x} * size * stretch, across * size * (1 / stretch)};
  }

  SSFX_INLINE Rgba calmest(const Sums (&spokes)[kSpokes]) const {
    Rgba means[kSpokes / 2];
    Floats variances[kSpokes / 2];
    Floats lowest = kInfinity;
    for (int i = 0; i < kSpokes; i += 2) {
      const Sums& before = spokes[(i + kSpokes - 1) % kSpokes];
      const Rgba mean = (before.color + spokes[i + 1].color) * 0.25F + spokes[i].color * 0.5F;
      const Floats3 root = (before.root + spokes[i + 1].root) * 0.25F + spokes[i].root * 0.5F;
      means[i / 2] = mean;
      // The floor keeps rounding from deciding among flat sectors.
      variances[i / 2] = abs(1.0002F * dot(mean.rgb, grey(1)) - dot(root, root)) +
                         abs(mean.a * (1 - mean.a)) + 1e-9F;
      lowest = min(lowest, variances[i / 2]);
    }
    Rgba sum{Vec3{}, 0};
    Floats total = 0;
    for (int i = 0; i < kSpokes / 2; ++i) {
      const Floats weight = pow(lowest / variances[i], sharpness / 2);
      sum = sum + means[i] * weight;
      total += weight;
    }
    return sum * (1 / total);
  }

  void apply(Frame& frame) const {
    if (radius < 0.5F) return;
    const float pixel_aspect = frame.measured_screen().pixel_aspect;
    ColorPlanes& color = frame.edit_color();
    const Planes<3> roots = compute_planes(frame.bounds(), [&](int x, int y) {
      return each(load3(color, x, y), [](Floats v) { return copy_sign(sqrt(abs(v)), v); });
    });
    const Planes<3> tensor = structure(roots);
    const Plane alpha = is_opaque(color[3]) ? Plane() : color[3].clone();
    // Side by side, a pixel's channels come with one load.
    Plane texels(4 * roots[0].stride(), roots[0].height());
    for_each_row(texels.height(), [&](int y) {
      for (int x = 0; x < roots[0].width(); ++x) {
        for (int i = 0; i < 3; ++i)
          texels.row(0)[4 * (y * roots[0].stride() + x) + i] = roots[i].at(x, y);
      }
    });
    const int rings = std::clamp(ceil_int(radius / 1.5F), 2, 10);
    std::vector<float> weights(rings);
    for (int ring = 0; ring < rings; ++ring)
      weights[ring] = 1 - square(0.8F * static_cast<float>(ring) / static_cast<float>(rings));
    const float scale = 1 / std::accumulate(weights.begin(), weights.end(), 0.0F);
    std::array<Vec2, kSpokes> ways;
    for (int i = 0; i < kSpokes; ++i) {
      const float angle = static_cast<float>(i) * (2 * kPi / kSpokes);
      ways[i] = Vec2{std::cos(angle), std::sin(angle)} * (1 / static_cast<float>(rings));
    }
    for_each_vector(frame.bounds(), [&](int x, int y) {
      const auto [along, across] = brush(load3(tensor, x, y), pixel_aspect);
      Sums spokes[kSpokes];
      for (int i = 0; i < kSpokes; ++i) {
        const Floats2 step = along * ways[i].x + across * ways[i].y;
        Floats2 point = pixel_centers(x, y) - step * (i % 2 == 0 ? 0.13F : 0.61F);
        Sums sum{{Vec3{}, 0}, Vec3{}};
        for (const float weight : weights) {
          point = point + step;
          const Ints index = pixel_index(roots[0], point);
          const Floats3 root = Records(hn::ShiftLeft<2>(index)).three(texels.row(0));
          const Floats3 part = root * (weight * scale);
          sum.root += part;
          sum.color.rgb += part * each(root, [](Floats v) { return abs(v); });
          if (alpha) sum.color.a += gather(alpha.row(0), index) * (weight * scale);
        }
        spokes[i] = sum;
      }
      const Rgba painted = calmest(spokes);
      store_rgba({painted.rgb, alpha ? min(painted.a, 1) : 1}, color, x, y);
    });
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Kuwahara)

// A few rays a pixel, made into many: the pixels of a block of 8x8 share out one Sobol sequence,
// and a filter that keeps to one surface adds them up (Dammertz and others 2010, "Edge-Avoiding
// A-Trous Wavelet Transform"). The pattern never changes, so nothing crawls in a shot.
#if defined(SSFX_FILTERS_RAYS_RAY_BUDGET_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_RAYS_RAY_BUDGET_H
#undef SSFX_FILTERS_RAYS_RAY_BUDGET_H
#else
#define SSFX_FILTERS_RAYS_RAY_BUDGET_H
#endif

#include "filters/kernels/shading.h"
#include "filters/light/surfaces.h"
#include "filters/rays/marcher.h"

SSFX_SIMD_BEGIN

/// A vector of pixels that send their rays the same ways, and so read memory together.
struct RaySource {
  static constexpr int kPeriod = 8;
  /// The first pixel. The others follow at that period.
  int x, y;
  Ints index;
  Bools inside;

  SSFX_INLINE Floats2 pixel() const {
    return {counting_from(0) * kPeriod + (static_cast<float>(x) + 0.5F),
            static_cast<float>(y) + 0.5F};
  }
  SSFX_INLINE Floats read(const Plane& plane) const { return gather(plane.row(y), index); }
  SSFX_INLINE Floats3 read(const Planes<3>& planes) const {
    return {read(planes[0]), read(planes[1]), read(planes[2])};
  }
  SSFX_INLINE void write(Floats value, Plane& plane) const {
    float lanes[kLanes];
    store(value, lanes);
    for (int i = 0, to = x; i < kLanes && to < plane.width(); ++i, to += kPeriod)
      plane.at(to, y) = lanes[i];
  }

  /// A point of the unit square. Any aligned block of 2x2, 4x4 or 8x8 pixels covers it evenly.
  Vec2 sample(int ray, int rays) const {
    unsigned place = 0;
    for (int bit = 0; bit < 3; ++bit)
      place |= (((x ^ y) >> bit & 1) | (y >> bit & 1) << 1) << 2 * bit;
    uint32_t first = 0;
    uint32_t second = 0;
    for (uint32_t n = place * rays + ray, a = 1U << 31, b = a; n != 0;
         n >>= 1, a >>= 1, b ^= b >> 1) {
      if ((n & 1) != 0) std::tie(first, second) = std::pair(first ^ a, second ^ b);
    }
    const float middle = 0.5F / static_cast<float>(kPeriod * kPeriod * rays);
    return {static_cast<float>(first) * 0x1p-32F + middle,
            static_cast<float>(second) * 0x1p-32F + middle};
  }
};

inline int rays_option(Options& option) {
  return option.integer(
      "rays", 0, {0, 1024},
      "Rays for each pixel, rounded up to a power of two; 0 picks them by the frame's size");
}

/// A small frame has fewer pixels to share among, so it gets as many rays in all as a large one.
inline int ray_count(int asked, const Screen& screen, float at_1080p) {
  const float usual = at_1080p * 1920 * 1080 / (screen.display_size().x * screen.display_size().y);
  return static_cast<int>(std::bit_ceil(
      static_cast<unsigned>(asked > 0 ? asked : std::clamp(floor_int(usual), 1, 32))));
}

/// Two directions at right angles to a normal in the camera's space, and to each other.
SSFX_INLINE std::array<Floats3, 2> tangents(Floats3 n) {
  // Duff and others 2017. Its seam is at the normal that faces away from the camera.
  const Floats a = 1 / max(1 - n.z, 1e-4F);
  const Floats b = -n.x * n.y * a;
  return {Floats3{1 - sqr(n.x) * a, b, n.x}, Floats3{b, 1 - sqr(n.y) * a, n.y}};
}

/// Light from rays. `blur` is how many pixels it may be spread; 0 where there is none.
struct Gathered {
  Planes<3> light;
  Plane blur;

  explicit Gathered(Box bounds)
      : light{Plane(bounds.width, bounds.height, 0), Plane(bounds.width, bounds.height, 0),
              Plane(bounds.width, bounds.height, 0)},
        blur(bounds.width, bounds.height, 0) {}

  SSFX_INLINE void write(const RaySource& source, Floats3 value, Floats spread) {
    source.write(value.x, light[0]);
    source.write(value.y, light[1]);
    source.write(value.z, light[2]);
    source.write(spread, blur);
  }

  /// `nearness` is 1/z.
  void denoise(const Plane& nearness, const Planes<3>& normals, int widest) {
    for (const Plane& plane : {nearness, blur, normals[0], normals[1], normals[2]})
      plane.extend_rows();
    for (int step = 1; step <= widest; step *= 2) {
      for (const Plane& plane : light) plane.extend_rows();
      light = compute_planes(blur.bounds(),
                             [&](int x, int y) { return filtered(nearness, normals, step, x, y); });
    }
  }

 private:
  SSFX_INLINE Floats3 filtered(const Plane& nearness, const Planes<3>& normals, int step, int x,
                               int y) const {
    const Floats own_blur = load(blur, x, y);
    Floats3 sum = load3(light, x, y);
    if (!any(own_blur > 0)) return sum;
    const Floats here = load(nearness, x, y);
    const auto slope = [&](int dx, int dy) {
      return minmod(load_near(nearness, x + dx, y + dy) - here,
                    here - load_near(nearness, x - dx, y - dy));
    };
    const Floats2 tilt{slope(1, 0), slope(0, 1)};
    const Floats tolerance = 1 / (0.02F * here + 0.5F * (abs(tilt.x) + abs(tilt.y)) + 1e-30F);
    const Floats3 normal = load3(normals, x, y);
    Floats total = 1;
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i) {
      const int dx = (i % 3 - 1) * step;
      const int row = y + (i / 3 - 1) * step;
      if (i == 4 || row < 0 || row >= blur.height()) continue;
      const Floats off_plane = load(nearness, x + dx, row) - here -
                               tilt.x * static_cast<float>(dx) -
                               tilt.y * static_cast<float>(row - y);
      const Floats its_blur = load(blur, x + dx, row);
      const Floats weight =
          (i % 2 == 0 ? 0.25F : 0.5F) * sat(2 - 2 * abs(off_plane) * tolerance) *
          sat(8 * (dot(normal, load3(normals, x + dx, row)) - 1) + 1.2F) *
          select(its_blur > 0, sat(max(own_blur, its_blur) / static_cast<float>(step)), 0);
      sum += load3(light, x + dx, row) * weight;
      total += weight;
    }
    return select(is_finite(total), sum / total, load3(light, x, y));
  }
};

/// What a ray brings back, and how many pixels that may be spread.
struct Arrival {
  Floats3 light;
  Floats blur;
};

/// The mean of `rays` rays from each pixel. `point_at(source)` gives what is known of the surface
/// there, if there is one; `launch(source, point, number)` a Probe; and `land(point, ray, hit)` its
/// Arrival.
template <class PointAt, class Launch, class Land>
Gathered gather_light(const Marcher& marcher, Box bounds, int rays, const PointAt& point_at,
                      const Launch& launch, const Land& land) {
  constexpr int kPeriod = RaySource::kPeriod;
  constexpr int kBatch = Marcher::kBatch;
  Gathered gathered(bounds);
  for_each_tile(bounds, kPeriod * kMaxLanes, 4 * kPeriod, [&](Box tile) {
    RaySource sources[kBatch];
    typename std::invoke_result_t<PointAt, RaySource>::value_type points[kBatch];
    size_t count = 0;
    const auto trace_batch = [&] {
      Arrival sums[kBatch];
      std::fill_n(sums, count, Arrival{Vec3{}, 0});
      for (int number = 0; number < rays; ++number) {
        Probe batch[kBatch];
        Hit hits[kBatch];
        for (size_t i = 0; i < count; ++i) batch[i] = launch(sources[i], points[i], number);
        marcher.trace({batch, count}, hits);
        for (size_t i = 0; i < count; ++i) {
          const Arrival arrival = land(points[i], batch[i], hits[i]);
          sums[i] = {sums[i].light + arrival.light, sums[i].blur + arrival.blur};
        }
      }
      const float share = 1 / static_cast<float>(rays);
      for (size_t i = 0; i < count; ++i)
        gathered.write(sources[i], sums[i].light * share, sums[i].blur * share);
      count = 0;
    };
    for (int phase = 0; phase < kPeriod * kPeriod; ++phase) {
      for (int y = tile.y + phase / kPeriod; y < tile.bottom(); y += kPeriod) {
        for (int x = tile.x + phase % kPeriod; x < tile.right(); x += kPeriod * kLanes) {
          const Floats columns = counting_from(0) * kPeriod + static_cast<float>(x);
          const auto last = static_cast<float>(bounds.width - 1);
          sources[count] = {x, y, to_index(min(columns, last)), columns <= last};
          if (const auto point = point_at(sources[count])) points[count++] = *point;
          if (count == kBatch) trace_batch();
        }
      }
    }
    trace_batch();
  });
  return gathered;
}

SSFX_SIMD_END

#endif

// Traces rays through a frame's depth. They step across the screen, where 1/z changes evenly
// (McGuire and Mara 2014, "Efficient GPU Screen-Space Ray Tracing"), and skip empty space by a
// pyramid of each cell's nearest and farthest depth (Uludag 2014, "Hi-Z Screen-Space Cone-Traced
// Reflections").
#if defined(SSFX_FILTERS_RAYS_MARCHER_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_RAYS_MARCHER_H
#undef SSFX_FILTERS_RAYS_MARCHER_H
#else
#define SSFX_FILTERS_RAYS_MARCHER_H
#endif

#include "filters/kernels/sampling.h"
#include "filters/rays/pyramid.h"
#include "filters/rays/thickness.h"
#include "lib/camera/rays.h"

SSFX_SIMD_BEGIN

struct Hit {
  Bools found;
  /// Where the ray stopped, in the frame: on what it found, or where it was lost.
  Floats2 pixel;
  /// How many pixels it went.
  Floats way;
};

class Marcher {
 public:
  Marcher(const Plane& depth, const View& view) : view_(view) {
    const Plane thickness = guess_thickness(depth, view);
    front_ = compute_plane(depth.bounds(), [&](int x, int y) { return key(load(depth, x, y)); });
    back_ = compute_plane(depth.bounds(), [&](int x, int y) {
      const Floats z = load(depth, x, y);
      return select(is_finite(z), key(z + load(thickness, x, y)), kInfinity);
    });
    using Texel = Pyramid::Texel;
    const auto merge = [](Texel a, Texel b) {
      return Texel{std::max(a[0], b[0]), std::min(a[1], b[1])};
    };
    bounds_ = Pyramid(
        depth.bounds(), kFinest,
        [&](int x, int y) {
          return Texel{front_.at(x, y), back_.at(x, y)};
        },
        merge);
    // Each cell takes in the next, so that it holds any step of its length that starts in it.
    bounds_.for_each_cell([&](int cell, int x, int y) {
      const int right = std::min(x + cell, depth.width() - 1);
      const int below = std::min(y + cell, depth.height() - 1);
      bounds_.at(cell, x, y) =
          merge(merge(bounds_.at(cell, x, y), bounds_.at(cell, right, y)),
                merge(bounds_.at(cell, x, below), bounds_.at(cell, right, below)));
    });
  }

  /// In the camera's space. Things narrower than `spread` times the way gone may be missed.
  [[gnu::flatten, gnu::noinline]] Hit trace(Floats3 origin, Floats3 direction, Bools open,
                                            Floats spread) const {
    const Floats2 start = project(view_, origin);
    const Floats3 ahead =
        origin + direction * (view_.orthographic ? Floats(100 / view_.focal.x) : origin.z / 4);
    const Floats2 across = project(view_, ahead) - start;
    const Floats size = max(length(across), 1e-4F);
    const Floats2 heading = across * (1 / size);
    const Floats first_key = key(origin.z);
    const Floats slope = (key(ahead.z) - first_key) / size;
    const Vec2 last{static_cast<float>(front_.width()) - 0.5F,
                    static_cast<float>(front_.height()) - 0.5F};
    const auto to_border = [](Floats from, Floats step, float most) {
      return select(step > 0, most - from, from - 0.5F) / max(abs(step), 1e-9F);
    };
    Floats end = min(to_border(start.x, heading.x, last.x), to_border(start.y, heading.y, last.y));
    if (!view_.orthographic) end = select(slope < 0, min(end, -first_key / slope), end);
    const auto point = [&](Floats way) {
      const Floats2 p = start + heading * way;
      return Floats2{min(select(p.x > 0, p.x, 0), last.x), min(select(p.y > 0, p.y, 0), last.y)};
    };

    Floats way = 0;
    Floats cell = kFinest;
    // A step that went behind something is taken again by halves, up to where it had ended.
    Floats behind_at = kInfinity;
    Bools found = first_lanes(0);
    Bools in_front = !found;
    for (int round = 0; round < kMostRounds && any(open = open & (way < end)); ++round) {
      const Floats here = first_key + slope * way;
      const Floats2 from = point(way);
      const Floats2 to = point(way + cell);
      const Floats3 span = bounds_.read({min(from.x, to.x), min(from.y, to.y)}, 1 / cell);
      const Floats there = here + slope * cell;
      const Bools passes_before = min(here, there) > span.x;
      const Floats stride = max(way * spread, 1);
      const Bools skips = (passes_before | (max(here, there) < span.y)) & (cell >= stride) &
                          (way + cell < behind_at);

      const Floats step = min(stride, max((behind_at - way) / 2, 0.5F));
      const Floats next = here + slope * step;
      const Ints index = pixel_index(front_, point(way + step));
      const Bools behind = open & !skips & (next < gather(front_.row(0), index));
      const Bools retries = behind & in_front & (step > max(stride / 4, 1));
      Bools hits = behind & !retries;
      if (any(hits)) hits = hits & (max(here, next) >= gather(back_.row(0), index));

      behind_at = select(retries, way + step, behind_at);
      way += select(open & !retries, select(skips, cell, step), 0);
      behind_at =
          select(way + stride / 8 < behind_at, behind_at, select(retries, behind_at, kInfinity));
      in_front = (skips & passes_before) | ((!skips) & ((!behind) | retries));
      cell = clamp(select(skips, 2 * cell, max(cell / 2, 2 * power_of_two(stride))), kFinest,
                   Pyramid::kCoarsest);
      found = found | hits;
      open = open & !hits;
    }
    way = min(way, end);
    return {found, point(way), way};
  }

 private:
  static constexpr int kFinest = 4;
  static constexpr int kMostRounds = 600;

  /// Greater is nearer, and it is linear along any line on the screen.
  SSFX_INLINE Floats key(Floats z) const { return view_.orthographic ? -z : 1 / z; }

  View view_;
  /// The keys of each pixel's surface, and of where its body is taken to end.
  Plane front_, back_;
  Pyramid bounds_;
};

SSFX_SIMD_END

#endif

// Traces rays through a frame's depth. They step across the screen, where 1/z changes evenly
// (McGuire and Mara 2014, "Efficient GPU Screen-Space Probe Tracing"), and skip empty space by a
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

/// A ray to trace, in the camera's space.
struct Probe {
  Floats3 origin, direction;
  /// The lanes that have a ray.
  Bools open;
  /// Things narrower than this times the way gone may be missed.
  Floats spread;
};

struct Hit {
  Bools found;
  /// Where the ray stopped, in the frame: on what it found, or where it was lost.
  Floats2 pixel;
  /// How many pixels it went.
  Floats way;
};

class Marcher {
 public:
  /// Rays that are traced together, so that each waits for memory while the others work.
  static constexpr int kBatch = 8;

  Marcher(const Plane& depth, const View& view)
      : view_(view),
        last_{static_cast<float>(depth.width()) - 0.5F, static_cast<float>(depth.height()) - 0.5F},
        keys_(2 * kStrip * depth.stride(), ceil_div(depth.height(), kStrip)) {
    const Plane thickness = guess_thickness(depth, view);
    for_each_strip(depth.height(), kStrip, [&](int top, int bottom) {
      for (int x = 0; x < depth.width(); x += kLanes) {
        for (int y = top; y < bottom; ++y) {
          const Floats z = load(depth, x, y);
          float front[kLanes];
          float back[kLanes];
          store(key(z), front);
          store(select(is_finite(z), key(z + load(thickness, x, y)), kInfinity), back);
          float* to = keys_at(x, y);
          for (int i = 0; i < kLanes; ++i, to += ptrdiff_t{2} * kStrip)
            std::tie(to[0], to[1]) = std::pair(front[i], back[i]);
        }
      }
    });
    using Texel = Pyramid::Texel;
    const auto merge = [](Texel a, Texel b) {
      return Texel{std::max(a[0], b[0]), std::min(a[1], b[1])};
    };
    bounds_ = Pyramid(
        depth.bounds(), kFinest,
        [&](int x, int y) {
          const float* keys = keys_at(x, y);
          return Texel{keys[0], keys[1]};
        },
        merge);
    // Each cell takes in the next, so that it holds any step of its length that starts in it.
    bounds_.for_each_cell(true, [&](int cell, int x, int y) {
      const int right = std::min(x + cell, depth.width() - 1);
      const int below = std::min(y + cell, depth.height() - 1);
      bounds_.at(cell, x, y) =
          merge(merge(bounds_.at(cell, x, y), bounds_.at(cell, right, y)),
                merge(bounds_.at(cell, x, below), bounds_.at(cell, right, below)));
    });
  }

  /// At most `kBatch` rays.
  [[gnu::flatten, gnu::noinline]] void trace(std::span<const Probe> rays, Hit* hits) const {
    Walk walks[kBatch];
    Walk* going[kBatch];
    size_t count = 0;
    for (size_t i = 0; i < rays.size(); ++i) {
      walks[i] = begin(rays[i]);
      if (any(walks[i].open)) going[count++] = &walks[i];
    }
    for (int round = 0; round < kMostRounds && count > 0; ++round) {
      const std::span now(going, std::exchange(count, 0));
      for (Walk* walk : now) find_cell(*walk);
      for (Walk* walk : now) try_to_skip(*walk);
      for (Walk* walk : now) {
        advance(*walk);
        going[count] = walk;
        count += any(walk->open) ? 1 : 0;
      }
    }
    for (size_t i = 0; i < rays.size(); ++i) {
      const Walk& walk = walks[i];
      const Floats way = min(walk.way, walk.end);
      hits[i] = {walk.found, within(walk.start + walk.heading * way), way};
    }
  }

 private:
  static constexpr int kFinest = 4;
  static constexpr int kStrip = 8;
  static constexpr int kMostRounds = 600;

  /// A ray on its way across the screen. Ways are in pixels.
  struct Walk {
    Floats2 start, heading;
    Floats first_key, slope, end, spread;
    Floats way, cell;
    /// A step that went behind something is taken again by halves, up to where it had ended.
    Floats behind_at;
    Bools open, found, in_front;
    /// Of the round that is under way.
    Bools skips, passes_before;
    Floats stride, step;
    Records next_read;
  };

  float* keys_at(int x, int y) { return &keys_.at(2 * (x * kStrip + y % kStrip), y / kStrip); }

  SSFX_INLINE Floats2 within(Floats2 point) const {
    return {min(max(point.x, 0), last_.x), min(max(point.y, 0), last_.y)};
  }

  SSFX_INLINE Walk begin(const Probe& ray) const {
    const Floats2 start = project(view_, ray.origin);
    const Floats3 ahead =
        ray.origin +
        ray.direction * (view_.orthographic ? Floats(100 / view_.focal.x) : ray.origin.z / 4);
    const Floats2 across = project(view_, ahead) - start;
    const Floats size = max(length(across), 1e-4F);
    const Floats2 heading = across * (1 / size);
    const Floats first_key = key(ray.origin.z);
    const Floats slope = (key(ahead.z) - first_key) / size;
    const auto to_border = [](Floats from, Floats step, float most) {
      return select(step > 0, most - from, from - 0.5F) / max(abs(step), 1e-9F);
    };
    Floats end =
        min(to_border(start.x, heading.x, last_.x), to_border(start.y, heading.y, last_.y));
    if (!view_.orthographic) end = select(slope < 0, min(end, -first_key / slope), end);
    // Every lane's place is looked up, so none may be NaN.
    const Bools sound = is_finite(start.x + start.y + heading.x + heading.y + end + ray.spread);
    const auto or_zero = [&](Floats value) { return select(sound, value, 0); };
    Walk walk;
    walk.start = {or_zero(start.x), or_zero(start.y)};
    walk.heading = {or_zero(heading.x), or_zero(heading.y)};
    walk.first_key = first_key;
    walk.slope = slope;
    walk.end = or_zero(end);
    walk.spread = or_zero(ray.spread);
    walk.open = ray.open & sound & (end > 0);
    walk.way = 0;
    walk.cell = kFinest;
    walk.behind_at = kInfinity;
    walk.found = first_lanes(0);
    walk.in_front = sound;
    return walk;
  }

  SSFX_INLINE void find_cell(Walk& walk) const {
    const Floats2 back{min(walk.heading.x, 0), min(walk.heading.y, 0)};
    const Floats2 corner = walk.start + walk.heading * walk.way + back * walk.cell;
    walk.next_read = bounds_.cells(within(corner), inverse_of_power(walk.cell));
  }

  /// Lanes that cannot skip their cell will look at the pixel a step ahead.
  SSFX_INLINE void try_to_skip(Walk& walk) const {
    const Floats2 span = walk.next_read.two(bounds_.texels());
    const Floats here = walk.first_key + walk.slope * walk.way;
    const Floats there = here + walk.slope * walk.cell;
    walk.passes_before = min(here, there) > span.x;
    walk.stride = max(walk.way * walk.spread, 1);
    walk.skips = (walk.passes_before | (max(here, there) < span.y)) & (walk.cell >= walk.stride) &
                 (walk.way + walk.cell < walk.behind_at);
    walk.step = min(walk.stride, max((walk.behind_at - walk.way) / 2, 0.5F));
    const Floats2 to = within(walk.start + walk.heading * (walk.way + walk.step));
    const Bools looks = walk.open & !walk.skips;
    const Ints row = to_index(select(looks, to.y, 0));
    static_assert(kStrip == 1 << 3);
    const Ints in_strip =
        hn::ShiftLeft<3>(to_index(select(looks, to.x, 0))) + hn::And(row, ints(kStrip - 1));
    walk.next_read = Records(hn::ShiftRight<3>(row) * ints(keys_.stride()) + in_strip + in_strip);
  }

  SSFX_INLINE void advance(Walk& walk) const {
    const Floats2 body = walk.next_read.two(keys_.row(0));
    const Bools skips = walk.skips;
    const Floats here = walk.first_key + walk.slope * walk.way;
    const Floats next = here + walk.slope * walk.step;
    const Bools behind = walk.open & !skips & (next < body.x);
    const Bools retries = behind & walk.in_front & (walk.step > max(walk.stride / 4, 1));
    const Bools hits = behind & !retries & (max(here, next) >= body.y);

    const Floats way =
        walk.way + select(walk.open & !retries, select(skips, walk.cell, walk.step), 0);
    walk.behind_at =
        select(retries, way + walk.step,
               select(way + walk.stride / 8 < walk.behind_at, walk.behind_at, kInfinity));
    walk.way = way;
    walk.in_front = (skips & walk.passes_before) | ((!skips) & ((!behind) | retries));
    walk.cell =
        clamp(select(skips, 2 * walk.cell, max(walk.cell / 2, 2 * power_of_two(walk.stride))),
              kFinest, Pyramid::kCoarsest);
    walk.found = walk.found | hits;
    walk.open = walk.open & !hits & (way < walk.end);
  }

  /// Greater is nearer, and it is linear along any line on the screen.
  SSFX_INLINE Floats key(Floats z) const { return view_.orthographic ? -z : 1 / z; }

  View view_;
  /// The centre of the last pixel.
  Vec2 last_;
  /// The keys of each pixel's surface and of where its body is taken to end. A row holds a strip of
  /// the frame, column by column, since most rays run up the screen.
  Plane keys_;
  Pyramid bounds_;
};

SSFX_SIMD_END

#endif

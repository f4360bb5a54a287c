#include "filters/lines/staircase.h"

#include <bit>

#include "lib/base/parallel.h"

namespace ssfx {

namespace {

struct Seen {
  int r, g, b;

  Seen operator-(Seen other) const { return {r - other.r, g - other.g, b - other.b}; }
  int squared() const { return r * r + g * g + b * b; }
};

/// Places count along the edges (`u`) and across them (`v`).
template <bool kUpright>
class Staircases {
 public:
  Staircases(const Plane& seen, const EdgeMask& edges, Plane& overlaps)
      : bounds_(seen.bounds()),
        seen_(integer_row(seen, 0)),
        stride_(seen.stride()),
        edges_(edges),
        overlaps_(overlaps) {}

  void find() {
    for_each_row(bounds_.height, [&](int y) {
      for (int left = 0; left < bounds_.width; left += 64) {
        for (uint64_t bits = edges_.from(left, y); bits != 0; bits &= bits - 1) {
          const auto [u, v] = turned(left + std::countr_zero(bits), y);
          if (!goes_on(jump(u, v), u - 1, v)) smooth_tread(u, v);
        }
      }
    });
  }

 private:
  /// Where a tread ends.
  struct Riser {
    /// 1 or -1 toward the next tread; 0 at a corner.
    int side = 0;
    /// That tread's length.
    int next = 0;
    /// How far beyond the tread's end the true line crosses.
    float shift = 0;
  };
  /// Treads of one length that follow each other.
  struct Flight {
    int count = 0;
    /// 1 or -1 if the tread after them is longer or shorter by one, as on a straight line; else 0.
    int odd = 0;
    /// Whether they go on too far to follow.
    bool endless = false;
  };

  static std::array<int, 2> turned(int a, int b) {
    return kUpright ? std::array{b, a} : std::array{a, b};
  }

  bool contains(int u, int v) const {
    const auto [x, y] = turned(u, v);
    return bounds_.contains(x, y);
  }
  Seen at(int u, int v) const {
    constexpr int kMask = (1 << kSeenBits) - 1;
    const auto [x, y] = turned(u, v);
    const int bits = seen_[y * stride_ + x];
    return {bits & kMask, bits >> kSeenBits & kMask, bits >> 2 * kSeenBits};
  }
  /// Across an edge, which never lies on the frame's border.
  Seen jump(int u, int v) const { return at(u, v) - at(u, v - 1); }

  /// Whether there is an edge, between about the same two colours.
  bool goes_on(Seen like, int u, int v) const {
    const auto [x, y] = turned(u, v);
    if (!bounds_.contains(x, y) || (edges_.from(x, y) & 1) == 0) return false;
    const Seen own = jump(u, v);
    return 5 * (own - like).squared() < 2 * std::max(own.squared(), like.squared());
  }

  int tread_length(int u, int v, int step, int most) const {
    int length = 1;
    while (length < most && goes_on(jump(u + (length - 1) * step, v), u + length * step, v))
      ++length;
    return length;
  }

  Riser riser(int u, int v, int step) const {
    const Seen own = jump(u, v);
    const bool down = goes_on(own, u + step, v + 1);
    if (down == goes_on(own, u + step, v - 1)) return {};
    const int side = down ? 1 : -1;
    return {side, tread_length(u + step, v + side, step, 256)};
  }

  /// From the tread that ends at (u, v).
  Flight flight(int u, int v, int step, Riser toward, int length) const {
    Flight found;
    for (Riser next = toward; next.side == toward.side; ++found.count) {
      found.endless =
          found.count * length > 48 || !contains(u + 2 * step * length, v + 2 * toward.side);
      if (found.endless) break;
      if (next.next != length) {
        found.odd = std::abs(next.next - length) == 1 ? next.next - length : 0;
        break;
      }
      u += step * length;
      v += toward.side;
      next = riser(u, v, step);
    }
    return found;
  }

  /// Along a flight, a straight line's crossings drift by one pixel, which the odd tread makes up.
  void shift_crossings(int u, int v, int length, Riser& first, Riser& last) const {
    const Flight before = flight(u, v, -1, first, length);
    const Flight after = flight(u + length - 1, v, 1, last, length);
    const auto treads = static_cast<float>(before.count + 1 + after.count);
    if (treads == 1) {
      const auto beside = [&](Flight own, int end, int step, Riser riser) {
        if (own.odd == 0) return 0.0F;
        const Flight next = flight(end, v, step, riser, riser.next);
        const int others =
            before.odd == after.odd && (next.endless || next.odd == -own.odd) ? next.count : 1;
        return static_cast<float>(own.odd * others) / static_cast<float>(2 * others + 2);
      };
      first.shift = beside(before, u, -1, first);
      last.shift = beside(after, u + length - 1, 1, last);
      return;
    }
    const float period = (before.odd == after.odd ? treads : 1.5F * treads) + 1;
    const auto outward = [&](Flight near, Flight far) {
      const bool straight = near.odd == far.odd || near.endless || far.endless;
      if (!straight) return near.count == 0 ? static_cast<float>(near.odd) / 4 : 0;
      return near.odd != 0 ? static_cast<float>(near.odd) *
                                 (0.5F - (static_cast<float>(near.count) + 0.5F) / period)
                           : static_cast<float>(far.odd) *
                                 ((static_cast<float>(far.count) + 1.5F) / period - 0.5F);
    };
    first.shift = outward(before, after);
    last.shift = outward(after, before);
  }

  /// Texture is full of short treads too, but it is calm on neither side of them.
  bool is_texture(int u, int v) const {
    const int most = jump(u, v).squared() / 9;
    // What lies beyond the frame's border is not known to be calm.
    const auto is_calm = [&](int near, int away) {
      const int far = near + 2 * away;
      if (!contains(u - 1, far) || !contains(u + 1, far)) return false;
      const auto alike = [&](int along, int across) {
        return (at(along, across) - at(u, near)).squared() <= most;
      };
      return alike(u, near + away) && alike(u, far) && alike(u - 1, far) && alike(u + 1, far);
    };
    return !is_calm(v, 1) && !is_calm(v - 1, -1);
  }

  /// How far the true line lies from the tread, at `t` pixels along it.
  static float height(float t, int count, Riser first, Riser last) {
    if (first.side == 0) return height(static_cast<float>(count) - t, count, last, first);
    const auto [length, side, next] = std::array{
        static_cast<float>(count), static_cast<float>(first.side), static_cast<float>(first.next)};
    if (last.side == 0)
      return side * std::max(0.5F - t / std::max(std::min(length, 2 * next), next), 0.0F);
    if (last.side ==
        first.side) {  // The top of a curve: a parabola that meets the next treads too.
      const float wider = 1 + static_cast<float>(first.next + last.next) / length;
      return side *
             (0.5F - std::min(1 / (square(wider) - 1), 0.8F) * (1 - square(2 * t / length - 1)));
    }
    return side * (0.5F - (t + first.shift) / std::max(length + first.shift + last.shift, 0.5F));
  }

  void smooth_tread(int u, int v) {
    const int count = tread_length(u, v, 1, std::numeric_limits<int>::max());
    if (count < 3 && is_texture(u, v)) return;
    Riser first = riser(u, v, -1);
    Riser last = riser(u + count - 1, v, 1);
    if (first.side == 0 && last.side == 0) return;
    if (first.side == -last.side) shift_crossings(u, v, count, first, last);
    for (int i = 0; i < count; ++i) {
      float below = 0;
      float above = 0;
      for (const float within : {0.125F, 0.375F, 0.625F, 0.875F}) {
        const float offset = height(static_cast<float>(i) + within, count, first, last) / 4;
        (offset > 0 ? below : above) += std::abs(offset);
      }
      set_overlap(u + i, v, 0, below);
      set_overlap(u + i, v - 1, 1, above);
    }
  }

  void set_overlap(int u, int v, int side, float area) {
    const auto [x, y] = turned(u, v);
    reinterpret_cast<uint8_t*>(&overlaps_.at(x, y))[(kUpright ? 2 : 0) + side] =
        static_cast<uint8_t>(floor_int(std::min(area * kWholeOverlap + 0.5F, kWholeOverlap - 1)));
  }

  Box bounds_;
  const int* seen_;
  ptrdiff_t stride_;
  const EdgeMask& edges_;
  Plane& overlaps_;
};

}  // namespace

void find_overlaps(const Plane& seen, const EdgeMask& edges, bool upright, Plane& overlaps) {
  upright ? Staircases<true>(seen, edges, overlaps).find()
          : Staircases<false>(seen, edges, overlaps).find();
}

}  // namespace ssfx

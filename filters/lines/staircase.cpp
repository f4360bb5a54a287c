#include "filters/lines/staircase.h"

#include "lib/base/parallel.h"

namespace ssfx {

namespace {

/// Places count along the edges (`u`) and across them (`v`).
class Staircases {
 public:
  Staircases(const ColorPlanes& seen, const Plane& edges, bool upright)
      : seen_(seen),
        edges_(edges),
        upright_(upright),
        overlaps_{Plane(edges.width(), edges.height(), 0),
                  Plane(edges.width(), edges.height(), 0)} {}

  Overlaps find() && {
    for_each_row(edges_.height(), [&](int y) {
      for (int x = 0; x < edges_.width(); ++x) {
        if (edges_.at(x, y) <= 0) continue;
        const auto [u, v] = turned(x, y);
        if (!goes_on(jump(u, v), u - 1, v)) smooth_tread(u, v);
      }
    });
    return std::move(overlaps_);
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

  std::array<int, 2> turned(int a, int b) const {
    return upright_ ? std::array{b, a} : std::array{a, b};
  }

  Pixel at(int u, int v) const {
    const auto [x, y] = turned(u, v);
    return pixel_at(seen_, std::clamp(x, 0, edges_.width() - 1),
                    std::clamp(y, 0, edges_.height() - 1));
  }
  Pixel jump(int u, int v) const { return at(u, v) - at(u, v - 1); }

  /// Whether there is an edge, between about the same two colours.
  bool goes_on(Pixel like, int u, int v) const {
    const auto [x, y] = turned(u, v);
    if (!edges_.bounds().contains(x, y) || edges_.at(x, y) <= 0) return false;
    const Pixel own = jump(u, v);
    return dot(own - like, own - like) < 0.4F * std::max(dot(own, own), dot(like, like));
  }

  int tread_length(int u, int v, int step, int most) const {
    int length = 1;
    while (length < most && goes_on(jump(u + (length - 1) * step, v), u + length * step, v))
      ++length;
    return length;
  }

  Riser riser(int u, int v, int step) const {
    const Pixel own = jump(u, v);
    const bool down = goes_on(own, u + step, v + 1);
    if (down == goes_on(own, u + step, v - 1)) return {};
    const int side = down ? 1 : -1;
    return {side, tread_length(u + step, v + side, step, 256)};
  }

  /// From the tread that ends at (u, v).
  Flight flight(int u, int v, int step, Riser toward, int length) const {
    Flight found;
    for (Riser next = toward; next.side == toward.side; ++found.count) {
      const auto [x, y] = turned(u + 2 * step * length, v + 2 * toward.side);
      found.endless = found.count * length > 48 || !edges_.bounds().contains(x, y);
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
    const auto unrest = [&](int near, int far) {
      // What lies beyond the frame's border is not known to be calm.
      const auto [x, y] = turned(u, far);
      if (!edges_.bounds().contains(x, y)) return kInfinity;
      float most = 0;
      for (const Pixel other : {at(u, far), at(u - 1, 2 * far - near), at(u, 2 * far - near),
                                at(u + 1, 2 * far - near)})
        most = std::max(most, dot(other - at(u, near), other - at(u, near)));
      return most;
    };
    return 9 * std::min(unrest(v, v + 1), unrest(v - 1, v - 2)) > dot(jump(u, v), jump(u, v));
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
      const auto [x, y] = turned(u + i, v);
      const auto [x_before, y_before] = turned(u + i, v - 1);
      overlaps_.before.at(x, y) = below;
      overlaps_.after.at(x_before, y_before) = above;
    }
  }

  const ColorPlanes& seen_;
  const Plane& edges_;
  bool upright_;
  Overlaps overlaps_;
};

}  // namespace

Overlaps find_overlaps(const ColorPlanes& seen, const Plane& edges, bool upright) {
  return Staircases(seen, edges, upright).find();
}

}  // namespace ssfx

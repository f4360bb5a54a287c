#include "filters/effect.h"
#include "filters/lines/staircase.h"

SSFX_SIMD_BEGIN

struct Antialias : Effect {
  static constexpr About kAbout{
      .name = "antialias",
      .scope = Scope::kFrame,
      .summary = "Smooths the jagged edges of a frame that has one sample a pixel",
      .example = "--threshold 0.05",
      .details =
          "As SMAA does, it follows each staircase of pixels to find the line that it stands for, "
          "and "
          "blends the two sides by the areas that the line cuts off. Square corners and fine "
          "texture stay sharp.",
      .selecting = Selecting::kAsMask};

  const float threshold =
      option.number("threshold", 0.03F, kShare, "The least contrast that counts as an edge");

  static constexpr int kWhite = (1 << kSeenBits) - 1;

  static Plane as_seen(const ColorPlanes& color) {
    Plane seen = compute_plane(color[0].bounds(), [&](int x, int y) {
      const auto level = [&](const Plane& plane) {
        const Floats value = clamp(load(plane, x, y), 0, 1e6F);
        return to_index(sqrt(value / (1 + value)) * kWhite);
      };
      return Floats(hn::BitCast(kFloatTag, level(color[0]) +
                                               hn::ShiftLeft<kSeenBits>(level(color[1])) +
                                               hn::ShiftLeft<2 * kSeenBits>(level(color[2]))));
    });
    seen.extend_rows();
    return seen;
  }

  /// Edges between each pixel and the one that is (dx, dy) before it. One beside a far stronger
  /// edge is left out.
  EdgeMask edges_of(const Plane& seen, int dx, int dy) const {
    EdgeMask edges(seen.bounds());

    for_each_vector(seen.bounds(), [&](int x, int y) {
      const auto jump = [&](int i) {
        const auto bits = [&](int k) {
          return hn::BitCast(kIntTag, load_near(seen, x + k * dx, y + k * dy).raw);
        };
        const Ints own = bits(i);
        const Ints before = bits(i - 1);
        Ints most = ints(0);
        for (const int shift : {0, kSeenBits, 2 * kSeenBits}) {
          const auto channel = [&](Ints all) {
            return hn::And(hn::ShiftRightSame(all, shift), ints(kWhite));
          };
          most = hn::Max(most, hn::Abs(channel(own) - channel(before)));
        }
        return to_floats(most);
      };
      const Floats here = jump(0);
      const Bools strong = first_lanes(seen.width() - x) & (here > threshold * kWhite);
      if (any(strong)) edges.set(x, y, lane_bits(strong & (2 * here > max(jump(-1), jump(1)))));
    });
    return edges;
  }

  /// A vector's new colour, which waits until its neighbours have read the old one.
  struct Change {
    int x;
    float values[4][kLanes];
  };

  SSFX_INLINE static Change blended(const ColorPlanes& color, Ints overlaps, int x, int y) {
    const auto share = [&](int side) {
      return to_floats(hn::And(hn::ShiftRightSame(overlaps, 8 * side), ints(255))) / kWholeOverlap;
    };
    const auto [above, below, left, right] = std::array{share(0), share(1), share(2), share(3)};
    // Near the diagonal, both axes find the same line.
    const Floats once = max(above + below, left + right) / max(above + below + left + right, 1e-9F);
    Change change;
    change.x = x;
    for (size_t i = 0; i < color.size(); ++i) {
      const Floats own = load(color[i], x, y);
      const auto toward = [&](int dx, int dy) { return load_near(color[i], x + dx, y + dy) - own; };
      store(own + once * (above * toward(0, -1) + below * toward(0, 1) + left * toward(-1, 0) +
                          right * toward(1, 0)),
            change.values[i]);
    }
    return change;
  }

  void apply(Frame& frame) const {
    ColorPlanes& color = frame.edit_color();
    const Box bounds = frame.bounds();
    const Plane seen = as_seen(color);
    Plane overlaps(bounds.width, bounds.height, 0);
    find_overlaps(seen, edges_of(seen, 0, 1), false, overlaps);
    find_overlaps(seen, edges_of(seen, 1, 0), true, overlaps);
    for (const Plane& plane : color) plane.extend_rows();
    std::vector<std::vector<Change>> changes(bounds.height);
    for_each_vector(bounds, [&](int x, int y) {
      const Ints packed = load(integer_row(overlaps, y) + x);
      if (!hn::AllTrue(kIntTag, packed == ints(0)))
        changes[y].push_back(blended(color, packed, x, y));
    });
    for_each_row(bounds.height, [&](int y) {
      for (const Change& change : changes[y]) {
        for (size_t i = 0; i < color.size(); ++i)
          store(load(change.values[i]), color[i].row(y) + change.x);
      }
    });
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Antialias)

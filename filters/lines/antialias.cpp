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

  /// Edges between each pixel and the one that is (dx, dy) before it. One beside a far stronger
  /// edge is left out.
  Plane edges_of(const ColorPlanes& seen, int dx, int dy) const {
    return compute_plane(seen[0].bounds(), [&](int x, int y) {
      Floats jumps[3] = {0.0F, 0.0F, 0.0F};
      for (const Plane& plane : seen) {
        const auto at = [&](int i) { return load_near(plane, x + i * dx, y + i * dy); };
        for (int i = 0; i < 3; ++i) jumps[i] = max(jumps[i], abs(at(i - 1) - at(i - 2)));
      }
      return jumps[1] - max(max(jumps[0], jumps[2]) / 2, threshold);
    });
  }

  void apply(Frame& frame) const {
    ColorPlanes& color = frame.edit_color();
    ColorPlanes seen;
    for (size_t i = 0; i < seen.size(); ++i) {
      seen[i] = compute_plane(frame.bounds(), [&](int x, int y) {
        const Floats value = max(load(color[i], x, y), 0);
        return sqrt(value / (1 + value));
      });
      seen[i].extend_rows();
    }
    const Overlaps rows = find_overlaps(seen, edges_of(seen, 0, 1), false);
    const Overlaps columns = find_overlaps(seen, edges_of(seen, 1, 0), true);
    for (const Plane& plane : color) plane.extend_rows();
    ColorPlanes smooth = std::move(seen);
    for_each_vector(frame.bounds(), [&](int x, int y) {
      const auto [above, below] = std::array{load(rows.before, x, y), load(rows.after, x, y)};
      const auto [left, right] = std::array{load(columns.before, x, y), load(columns.after, x, y)};
      // Near the diagonal, both axes find the same line.
      const Floats once =
          max(above + below, left + right) / max(above + below + left + right, 1e-9F);
      for (size_t i = 0; i < color.size(); ++i) {
        const Floats own = load(color[i], x, y);
        const auto toward = [&](int dx, int dy) {
          return load_near(color[i], x + dx, y + dy) - own;
        };
        store(own + once * (above * toward(0, -1) + below * toward(0, 1) + left * toward(-1, 0) +
                            right * toward(1, 0)),
              smooth[i].row(y) + x);
      }
    });
    color = std::move(smooth);
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Antialias)

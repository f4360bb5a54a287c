#include "filters/rays/thickness.h"

#include "lib/base/parallel.h"

namespace ssfx {

namespace {

/// Calls `set(i, length)` for each pixel of a line, with the chord there of a body that is round.
/// Bodies part at steps in depth, and at hollow creases.
template <class Depth, class Set>
void measure_runs(int count, float pixel, bool orthographic, const Depth& depth, const Set& set) {
  int first = 0;
  const auto end_run = [&](int end) {
    for (int i = first; i < end; ++i)
      set(i, 2 * std::sqrt((static_cast<float>(i - first) + 0.5F) *
                           (static_cast<float>(end - i) - 0.5F)));
    first = end;
  };
  for (int i = 1; i + 1 < count; ++i) {
    const auto [before, here, after] = std::array{depth(i - 1), depth(i), depth(i + 1)};
    if (here == kInfinity) {
      end_run(i);
      ++first;
      continue;
    }
    // In pixels' widths, how far it lies behind the line through its neighbours.
    const float hollow =
        orthographic ? 2 * here - before - after : here / before + here / after - 2;
    if (hollow > 0.7F * pixel) end_run(before < after ? i : i + 1);
  }
  end_run(count);
}

}  // namespace

Plane guess_thickness(const Plane& depth, const View& view) {
  constexpr int kColumns = 16;
  const Vec2 pixel{1 / view.focal.x, -1 / view.focal.y};
  Plane thickness(depth.width(), depth.height(), 0);
  for_each_row(depth.height(), [&](int y) {
    measure_runs(
        depth.width(), pixel.x, view.orthographic, [&](int x) { return depth.at(x, y); },
        [&](int x, float run) { thickness.at(x, y) = run * pixel.x; });
  });
  for_each_strip(depth.width(), kColumns, [&](int left, int right) {
    for (int x = left; x < right; ++x) {
      measure_runs(
          depth.height(), pixel.y, view.orthographic, [&](int y) { return depth.at(x, y); },
          [&](int y, float run) {
            const float angle = std::max(std::min(thickness.at(x, y), run * pixel.y), 4 * pixel.x);
            thickness.at(x, y) = angle * (view.orthographic ? 1 : depth.at(x, y));
          });
    }
  });
  return thickness;
}

}  // namespace ssfx

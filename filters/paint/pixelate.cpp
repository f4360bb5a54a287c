#include <numeric>

#include "filters/effect.h"

SSFX_SIMD_BEGIN

struct Pixelate : Effect {
  static constexpr About kAbout{
      .name = "pixelate",
      .scope = Scope::kFrame,
      .summary = "A mosaic of square blocks",
      .example = "--size 10",
      .details =
          "Each block becomes the mean of its pixels, alpha included. Blocks start at the display "
          "window's corner. The frame keeps its size, and its other passes stay as they are."};

  const int size = option.integer("size", 8, {1, 4096, "pixels"}, "The width of a block");

  void apply(Frame& frame) const {
    const Screen screen = frame.measured_screen();
    const int tall = std::max(floor_int(static_cast<float>(size) * screen.pixel_aspect + 0.5F), 1);
    const auto start = [](int corner, int step) { return corner - round_up(corner, step); };
    const Box bounds = frame.bounds();
    const Box grid =
        Box::between(start(screen.display.x - screen.data.x, size),
                     start(screen.display.y - screen.data.y, tall), bounds.width, bounds.height);
    ColorPlanes& color = frame.edit_color();
    for_each_strip(grid.height, tall, [&](int top, int bottom) {
      const Box rows = intersection(bounds, {0, grid.y + top, bounds.width, bottom - top});
      for (Plane& plane : color) {
        float* first = plane.row(rows.y);
        for (int y = rows.y + 1; y < rows.bottom(); ++y) {
          for (int x = 0; x < bounds.width; x += kLanes)
            store(load(first + x) + load(plane, x, y), first + x);
        }
        for (int x = grid.x; x < bounds.width; x += size) {
          const std::span block(first + std::max(x, 0), first + std::min(x + size, bounds.width));
          std::ranges::fill(block, std::accumulate(block.begin(), block.end(), 0.0F) /
                                       static_cast<float>(block.size() * rows.height));
        }
        for (int y = rows.y + 1; y < rows.bottom(); ++y)
          std::copy_n(first, bounds.width, plane.row(y));
      }
    });
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Pixelate)

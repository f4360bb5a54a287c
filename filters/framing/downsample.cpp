#include "filters/effect.h"
#include "lib/scene/framing.h"

SSFX_SIMD_BEGIN

struct Downsample : Effect {
  static constexpr About kAbout{
      .name = "downsample",
      .scope = Scope::kSize,
      .summary = "Shrinks the frame by a whole factor, averaging each block of pixels",
      .example = "--factor 4",
      .details =
          "The data and display windows shrink too, and the other passes take the sample nearest "
          "each block's centre. "
          "A block that the picture's border cuts is the mean of what it holds."};

  const int factor = option.integer("factor", 2, {1, 1024}, "The side of a block, in pixels");

  void apply(Frame& frame) const {
    if (factor == 1) return;
    const Screen screen = frame.screen();
    // Blocks start at the display window's corner.
    const int left = screen.display.x - floor_div(screen.display.x, factor) * factor;
    const int top = screen.display.y - floor_div(screen.display.y, factor) * factor;
    const auto shrunk = [&](Box box) {
      return Box::between(floor_div(box.x - left, factor), floor_div(box.y - top, factor),
                          ceil_div(box.right() - left, factor),
                          ceil_div(box.bottom() - top, factor));
    };
    // Inside the picture, what a cropped frame leaves out is clear.
    const Box picture = hull(screen.data, screen.display);
    const auto block = [&](int x, int y) {
      return intersection(picture, {x * factor + left, y * factor + top, factor, factor});
    };

    const Box window = shrunk(screen.data);
    const ColorPlanes& source = frame.color();
    ColorPlanes color = make_planes<4>(window.width, window.height);
    for_each_strip(window.height, 8, [&](int first, int end) {
      Plane sums(screen.data.width, 1);
      for (int i = 4 * first; i < 4 * end; ++i) {
        const int y = i / 4;
        const Box rows = intersection(block(window.x, window.y + y), screen.data);
        for (int x = 0; x < screen.data.width; x += kLanes) {
          Floats sum = 0;
          for (int row = rows.y; row < rows.bottom(); ++row)
            sum += load(source[i % 4], x, row - screen.data.y);
          store(sum, sums.row(0) + x);
        }
        for (int x = 0; x < window.width; ++x) {
          const Box whole = block(window.x + x, window.y + y);
          const int stop = std::min(whole.right(), screen.data.right()) - screen.data.x;
          float sum = 0;
          for (int column = std::max(whole.x - screen.data.x, 0); column < stop; ++column)
            sum += sums.at(column, 0);
          color[i % 4].at(x, y) = sum / static_cast<float>(whole.width * whole.height);
        }
      }
    });
    const float scale = 1 / static_cast<float>(factor);
    frame.fix_camera();
    scale_motion(frame, {scale, scale}, {scale, scale});
    frame.remap(std::move(color), shrunk, [&](Box row, int* xs, int* ys) {
      for (int x = 0; x < row.width; ++x) {
        xs[x] = (row.x + x) * factor + left + factor / 2;
        ys[x] = row.y * factor + top + factor / 2;
      }
    });
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Downsample)

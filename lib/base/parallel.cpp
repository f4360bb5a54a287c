#include "lib/base/parallel.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace ssfx {

void parallel_for(int count, FunctionRef<void(int)> body) {
  if (count == 1) return body(0);
  // Isolated, so that a thread which waits here does not start another frame meanwhile: it may
  // hold a lock, or scratch memory of its own.
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(0, count, body); });
}

void for_each_strip(int height, int rows, FunctionRef<void(int, int)> body) {
  parallel_for(ceil_div(height, rows),
               [&](int strip) { body(strip * rows, std::min(height, (strip + 1) * rows)); });
}

void for_each_row(int height, FunctionRef<void(int)> body) {
  constexpr int kRowsPerTask = 16;
  for_each_strip(height, kRowsPerTask, [&](int top, int bottom) {
    for (int y = top; y < bottom; ++y) body(y);
  });
}

void for_each_tile(Box area, int tile_width, int tile_height, FunctionRef<void(Box)> body) {
  const int columns = ceil_div(area.width, tile_width);
  parallel_for(columns * ceil_div(area.height, tile_height), [&](int index) {
    body(intersection(area, {area.x + index % columns * tile_width,
                             area.y + index / columns * tile_height, tile_width, tile_height}));
  });
}

int thread_count() { return tbb::this_task_arena::max_concurrency(); }

void with_threads(int count, FunctionRef<void()> work) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, count);
  tbb::task_arena(count).execute(work);
}

}  // namespace ssfx

// Parallel loops on oneTBB. How work is cut never depends on the number of threads.
#pragma once

#include "lib/base/function_ref.h"
#include "lib/base/geometry.h"
#include "lib/base/plane.h"

namespace ssfx {

/// Calls `body(i)` for each i below `count`.
void parallel_for(int count, FunctionRef<void(int)> body);

/// Calls `body(top, bottom)` for strips of `rows` rows.
void for_each_strip(int height, int rows, FunctionRef<void(int, int)> body);

/// Calls `body(y)` for each row.
void for_each_row(int height, FunctionRef<void(int)> body);

/// Calls `body(tile)` for the tiles that cover `area`.
void for_each_tile(Box area, int tile_width, int tile_height, FunctionRef<void(Box)> body);

/// The threads that the loops may use: by default, the CPUs that the job was given.
int thread_count();

/// Runs `work` with the loops held to `count` threads. 0 leaves them as they are.
void with_threads(int count, FunctionRef<void()> work);

/// A plane of what `value(x, y)` returns for each pixel.
template <class Value>
Plane plane_of(Box bounds, const Value& value) {
  Plane plane(bounds.width, bounds.height);
  for_each_row(bounds.height, [&](int y) {
    for (int x = 0; x < bounds.width; ++x) plane.at(x, y) = static_cast<float>(value(x, y));
  });
  return plane;
}

}  // namespace ssfx

#include "lib/passes/remap.h"

#include <cstring>

#include "lib/base/parallel.h"
#include "lib/exr/exr_reader.h"
#include "lib/simd/runs.h"

SSFX_SIMD_BEGIN
namespace {

template <ptrdiff_t Size>
void pick(const Samples& from, Runs& runs, std::byte* target) {
  const std::byte* first = from.row(0);
  const auto stride = static_cast<ptrdiff_t>(from.stride());
  runs.for_each(stride / Size, [=](int x, ptrdiff_t source) {
    __builtin_prefetch(first + Size * source + 2 * stride);
    __builtin_prefetch(target + Size * (x + kAhead), 1);
    std::memcpy(target + Size * x, first + Size * source, Size * kLanes);
  });
}

/// They then count from `origin`.
void hold_inside(int* coordinates, int count, int origin, int size) {
  for (int x = 0; x < count; x += kLanes) {
    store(clamp(load(coordinates + x), origin, origin + size - 1) - ints(origin), coordinates + x);
  }
}

}  // namespace

void remap_part(Part& part, Box window, SourceRow sources, const Strings& skipped) {
  open_for_changes(part);
  part.deep.reset();
  const Box old = std::exchange(part.data_window, window);
  std::vector<std::pair<Channel*, Samples>> moved;
  for (Channel& channel : part.channels) {
    if (contains(skipped, channel.name)) continue;
    fill_in_subsampled(channel, old);
    moved.emplace_back(&channel, Samples(channel.samples.type(), window.width, window.height));
  }
  for_each_strip(moved.empty() ? 0 : window.height, 16, [&](int top, int bottom) {
    Runs runs(window.width);
    for (int y = top; y < bottom; ++y) {
      sources({window.x, window.y + y, window.width, 1}, runs.xs(), runs.ys());
      hold_inside(runs.xs(), window.width, old.x, old.width);
      hold_inside(runs.ys(), window.width, old.y, old.height);
      runs.cut();
      for (auto& [channel, samples] : moved) {
        (samples.type() == SampleType::kHalf ? pick<2> : pick<4>)(channel->samples, runs,
                                                                  samples.row(y));
      }
    }
  });
  for (auto& [channel, samples] : moved) channel->replace(samples);
}

SSFX_SIMD_END

SSFX_EXPORT(void, remap_part, (Part & part, Box window, SourceRow sources, const Strings& skipped),
            (part, window, sources, skipped))

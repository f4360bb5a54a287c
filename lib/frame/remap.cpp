#include "lib/frame/remap.h"

#include "lib/io/exr_reader.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN
namespace {

/// `xs` and `ys` count from the first of the samples, and lie among them.
template <class Sample>
void pick(const Samples& from, const int* xs, const int* ys, int count, std::byte* target) {
  const auto* first = reinterpret_cast<const Sample*>(from.row(0));
  const Ints stride = ints(static_cast<int>(from.stride() / sizeof(Sample)));
  for (int x = 0; x < count; x += kLanes) {
    const Ints index = hn::LoadU(kIntTag, ys + x) * stride + hn::LoadU(kIntTag, xs + x);
    __builtin_prefetch(first + hn::GetLane(index) + 2 * hn::GetLane(stride));
    auto* out = reinterpret_cast<Sample*>(target) + x;
    if constexpr (std::is_same_v<Sample, float>) {
      store(gather(first, index), out);
    } else {
      int lanes[kLanes];
      hn::StoreU(index, kIntTag, lanes);
      for (int lane = 0; lane < kLanes; ++lane) out[lane] = first[lanes[lane]];
    }
  }
}

void hold_inside(int* coordinates, int count, int origin, int size) {
  for (int x = 0; x < count; x += kLanes) {
    const Ints place = clamp(hn::LoadU(kIntTag, coordinates + x), origin, origin + size - 1);
    hn::StoreU(place - ints(origin), kIntTag, coordinates + x);
  }
}

}  // namespace

void remap_part(Part& part, Box window, SourceRow sources, const Strings& skipped) {
  open_for_changes(part);
  const Box old = std::exchange(part.data_window, window);
  std::vector<std::pair<Channel*, Samples>> moved;
  for (Channel& channel : part.channels) {
    if (contains(skipped, channel.name)) continue;
    fill_in_subsampled(channel, old);
    moved.emplace_back(&channel, Samples(channel.samples.type(), window.width, window.height));
  }
  for_each_strip(moved.empty() ? 0 : window.height, 16, [&](int top, int bottom) {
    std::vector<int> xs(round_up(window.width, kMaxLanes));
    std::vector<int> ys(xs.size());
    for (int y = top; y < bottom; ++y) {
      sources({window.x, window.y + y, window.width, 1}, xs.data(), ys.data());
      hold_inside(xs.data(), window.width, old.x, old.width);
      hold_inside(ys.data(), window.width, old.y, old.height);
      for (auto& [channel, samples] : moved) {
        (samples.type() == SampleType::kHalf
             ? pick<uint16_t>
             : pick<float>)(channel->samples, xs.data(), ys.data(), window.width, samples.row(y));
      }
    }
  });
  for (auto& [channel, samples] : moved) channel->replace(samples);
}

SSFX_SIMD_END

SSFX_EXPORT(void, remap_part, (Part & part, Box window, SourceRow sources, const Strings& skipped),
            (part, window, sources, skipped))

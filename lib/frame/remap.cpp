#include "lib/frame/remap.h"

#include <numeric>

#include "lib/base/parallel.h"
#include "lib/io/exr_reader.h"

namespace ssfx {
namespace {

template <class Sample>
void pick(const Channel& from, Box window, const int* xs, const int* ys, int count,
          std::byte* target) {
  auto* out = reinterpret_cast<Sample*>(target);
  const auto* first = reinterpret_cast<const Sample*>(from.samples.row(0));
  const size_t stride = from.samples.stride() / sizeof(Sample);
  if (from.is_subsampled()) {
    for (int i = 0; i < count; ++i) {
      const size_t at =
          (ys[i] - window.y) / from.y_sampling * stride + (xs[i] - window.x) / from.x_sampling;
      out[i] = window.contains(xs[i], ys[i]) ? first[at] : 0;
    }
    return;
  }
  for (int i = 0; i < count; ++i) {
    const unsigned x = xs[i] - window.x;
    const unsigned y = ys[i] - window.y;
    out[i] = x < static_cast<unsigned>(window.width) && y < static_cast<unsigned>(window.height)
                 ? first[y * stride + x]
                 : 0;
  }
}

}  // namespace

Plane reframed(const Plane& plane, Box from, Box to, float fill) {
  if (from == to) return plane;
  Plane result(to.width, to.height, fill);
  const Box both = intersection(from, to);
  if (both.empty()) return result;
  for_each_row(both.height, [&](int y) {
    std::copy_n(plane.row(both.y - from.y + y) + (both.x - from.x), both.width,
                result.row(both.y - to.y + y) + (both.x - to.x));
  });
  return result;
}

void remap_part(Part& part, Box window, SourceRow sources, const Strings& skipped) {
  open_for_changes(part);
  std::vector<std::pair<Channel*, Samples>> moved;
  for (Channel& channel : part.channels) {
    if (contains(skipped, channel.name)) continue;
    moved.emplace_back(&channel, Samples(channel.samples.type(), window.width, window.height));
  }
  for_each_strip(window.height, 16, [&](int top, int bottom) {
    std::vector<int> xs(window.width);
    std::vector<int> ys(window.width);
    for (int y = top; y < bottom && !moved.empty(); ++y) {
      sources({window.x, window.y + y, window.width, 1}, xs.data(), ys.data());
      for (auto& [channel, samples] : moved) {
        (samples.type() == SampleType::kHalf ? pick<uint16_t>
                                             : pick<uint32_t>)(*channel, part.data_window,
                                                               xs.data(), ys.data(), window.width,
                                                               samples.row(y));
      }
    }
  });
  for (auto& [channel, samples] : moved) {
    channel->replace(samples);
    channel->x_sampling = channel->y_sampling = 1;
  }
  part.data_window = window;
}

void reframe_part(Part& part, Box window) {
  if (window == part.data_window) return;
  remap_part(part, window, [](Box row, int* xs, int* ys) {
    std::iota(xs, xs + row.width, row.x);
    std::fill_n(ys, row.width, row.y);
  });
}

}  // namespace ssfx

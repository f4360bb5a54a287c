#include "lib/passes/reframe.h"

#include <cstring>

#include "lib/base/fail.h"
#include "lib/base/parallel.h"
#include "lib/exr/exr_reader.h"

namespace ssfx {
namespace {

/// Copies the pixels that both windows hold.
void copy_overlap(const Samples& from, Box from_window, Samples& to, Box to_window) {
  const Box both = intersection(from_window, to_window);
  if (both.empty()) return;
  const size_t size = size_of(from.type());
  for_each_row(both.height, [&](int y) {
    std::memcpy(to.row(both.y - to_window.y + y) + size * (both.x - to_window.x),
                from.row(both.y - from_window.y + y) + size * (both.x - from_window.x),
                size * both.width);
  });
}

}  // namespace

Plane reframed(const Plane& plane, Box from, Box to, float fill) {
  if (from == to) return plane;
  Samples result(Plane(to.width, to.height, fill));
  copy_overlap(Samples(plane), from, result, to);
  return result.as_plane();
}

void reframe_part(Part& part, Box window) {
  if (window == part.data_window) return;
  open_for_changes(part);
  part.deep.reset();
  for (Channel& channel : part.channels) {
    fill_in_subsampled(channel, part.data_window);
    Samples samples(channel.samples.type(), window.width, window.height);
    const size_t row_bytes = static_cast<size_t>(size_of(samples.type())) * window.width;
    for_each_row(window.height, [&](int y) { std::memset(samples.row(y), 0, row_bytes); });
    copy_overlap(channel.samples, part.data_window, samples, window);
    channel.replace(samples);
  }
  part.data_window = window;
}

void fill_in_subsampled(Channel& channel, Box window) {
  if (!channel.is_subsampled()) return;
  Samples full(channel.samples.type(), window.width, window.height);
  const size_t size = size_of(full.type());
  for_each_row(window.height, [&](int y) {
    const std::byte* row = channel.samples.row(y / channel.y_sampling);
    for (int x = 0; x < window.width; ++x) {
      std::memcpy(full.row(y) + size * x, row + size * (x / channel.x_sampling), size);
    }
  });
  channel.replace(full);
  channel.x_sampling = channel.y_sampling = 1;
}

Plane read_channel(ImageFile& file, const ChannelRef& ref, Box window, float fill) {
  Part& part = file.parts[ref.part];
  decode(part);
  const Channel& channel = *part.find(ref.name);
  if (channel.is_subsampled()) {
    fail<FrameError>("{}: channel {} is subsampled, and cannot serve as a pass", file.name,
                     ref.name);
  }
  return reframed(channel.samples.as_plane(), part.data_window, window, fill);
}

Samples read_samples(ImageFile& file, const ChannelRef& ref, Box window) {
  Part& part = file.parts[ref.part];
  decode(part);
  Part alone{.channels = {*part.find(ref.name)}, .data_window = part.data_window};
  fill_in_subsampled(alone.channels[0], alone.data_window);
  reframe_part(alone, window);
  return alone.channels[0].samples;
}

}  // namespace ssfx

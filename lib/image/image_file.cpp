#include "lib/image/image_file.h"

#include <algorithm>
#include <utility>

#include "lib/base/fail.h"
#include "lib/base/resources.h"

namespace ssfx {

void check_size(int64_t width, int64_t height, size_t channels, const std::string& name) {
  if (width < 1 || height < 1) fail<FileError>("{}: is corrupt: it has an empty window", name);
  if (width > kMostSide || height > kMostSide || width * height > kMostPixels) {
    fail<FileError>("{}: {} x {} pixels is over the limit of {} a side and {} in all", name, width,
                    height, kMostSide, kMostPixels);
  }
  if (channels > kMostChannels) {
    fail<FileError>("{}: {} channels is over the limit of {}", name, channels, kMostChannels);
  }
  const double least_bytes =
      2.0 * static_cast<double>(width * height) * static_cast<double>(channels);
  if (least_bytes > job_memory()) {
    fail<FileError>("{}: its pixels take {:.0f} GB, over the limit of this job's memory", name,
                    least_bytes / 1e9);
  }
}

void check_same_display(const std::string& name, Box display, const std::string& other_name,
                        Box other_display) {
  if (display == other_display) return;
  const auto spelled = [&](Box box) {
    const bool moved = display.x != other_display.x || display.y != other_display.y;
    return fmt::format("{}x{}{}", box.width, box.height,
                       moved ? fmt::format(" at {},{}", box.x, box.y) : "");
  };
  fail<FrameError>("{}: is {}, but {} is {}; supply one of the same size", name, spelled(display),
                   other_name, spelled(other_display));
}

const Channel* Part::find(std::string_view channel) const {
  const auto found = std::ranges::find(channels, channel, &Channel::name);
  return found == channels.end() ? nullptr : &*found;
}

Channel* Part::find(std::string_view channel) {
  return const_cast<Channel*>(std::as_const(*this).find(channel));
}

void Part::put(Channel channel) {
  const auto place = std::ranges::lower_bound(channels, channel.name, {}, &Channel::name);
  if (place != channels.end() && place->name == channel.name) {
    *place = std::move(channel);
  } else {
    channels.insert(place, std::move(channel));
  }
}

bool Part::is_lossy() const {
  if (compression != Compression::kPxr24)
    return compression > Compression::kPxr24 && compression <= Compression::kDwab;
  return std::ranges::any_of(channels,
                             [](const Channel& c) { return c.type == SampleType::kFloat; });
}

void ImageFile::note(const std::string& text) {
  if (!contains(notes, text)) notes.push_back(text);
}

const Attributes& ImageFile::attributes_with(std::string_view attribute) const {
  for (const Part& part : parts) {
    if (part.attributes.find(attribute) != nullptr) return part.attributes;
  }
  return parts.front().attributes;
}

ImageFile image_of(const ColorPlanes& color, const std::string& name) {
  Part part{.data_window = color[0].bounds(), .display_window = color[0].bounds()};
  for (size_t i = 0; i < color.size(); ++i) {
    part.put({.name = std::string(1, "RGBA"[i]),
              .type = SampleType::kFloat,
              .samples = Samples(color[i])});
  }
  return {name, {part}};
}

}  // namespace ssfx

#include "filters/lens/autofocus.h"

#include <filesystem>

#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"
#include "lib/base/statistics.h"
#include "lib/chain/matte.h"
#include "lib/frame_io/frame_reader.h"

namespace ssfx {

namespace {

/// Stands in for the background's depth.
constexpr float kFarFocus = 1e9F;

/// Of the pixels that the matte covers most fully: on the rim, depth may be another object's.
std::optional<float> median_depth(Frame& frame, const Plane& coverage) {
  const Plane& depth = frame.depth();
  float fullest = 0;
  for (int y = 0; y < depth.height(); ++y)
    fullest =
        std::max(fullest, *std::max_element(coverage.row(y), coverage.row(y) + depth.width()));
  std::vector<float> depths;
  for (int y = 0; y < depth.height() && fullest > 0; ++y) {
    for (int x = 0; x < depth.width(); ++x) {
      if (coverage.at(x, y) >= 0.9F * fullest && depth.at(x, y) < kInfinity)
        depths.push_back(depth.at(x, y));
    }
  }
  return depths.empty() ? std::nullopt : std::optional(quantile(depths, 0.5F));
}

std::optional<float> depth_at(Frame& frame, Vec2 point) {
  const Vec2 pixel =
      frame.screen().to_pixel({std::min(point.x, 0.99999F), std::min(point.y, 0.99999F)});
  const auto [x, y] = std::array{floor_int(pixel.x), floor_int(pixel.y)};
  if (!frame.bounds().contains(x, y) || frame.depth().at(x, y) == kInfinity) return std::nullopt;
  return frame.depth().at(x, y);
}

/// The files of the sequence that the frame is in, by number.
std::map<int, std::string> shot_of(const FramePlace& place) {
  const std::string neighbour = place.previous_path.empty() ? place.next_path : place.previous_path;
  Strings paths;
  std::error_code ignored;
  for (const auto& entry :
       std::filesystem::directory_iterator(std::filesystem::path(neighbour).parent_path(), ignored))
    paths.push_back(entry.path());
  const std::vector<NumberedFile> files = number_files(paths);
  const auto own = std::ranges::find(files, neighbour, &NumberedFile::path);
  std::map<int, std::string> shot;
  for (const NumberedFile& file : files) {
    if (own != files.end() && file.sequence == own->sequence && file.number)
      shot[*file.number] = file.path;
  }
  return shot;
}

}  // namespace

float Autofocus::depth(Frame& frame) const {
  const auto measure = [&](Frame& of) {
    return matte.empty()
               ? depth_at(of, point)
               : median_depth(of, Matte(of, "focus-on", matte, option.folder()).coverage());
  };
  const auto shot =
      smoothing > 0
          ? option.cached(
                fmt::format("shot {} {}", frame.place.previous_path, frame.place.next_path),
                [&] { return shot_of(frame.place); }, 4096)
          : nullptr;
  // In 1/z, which is what a lens's ring turns in. Nothing where the matte is out of the shot.
  const auto nearness = [&](int number) -> std::optional<float> {
    const auto file = shot->find(number);
    if (file == shot->end()) return std::nullopt;
    return *option.cached(
        fmt::format("{} {} {}", file->second, point.x, point.y),
        [&]() -> std::optional<float> {
          try {
            Frame other = read_frame(file->second, frame.channels().as_read, {.number = number});
            const std::optional<float> found = measure(other);
            return found           ? std::optional(1 / *found)
                   : matte.empty() ? std::optional(1 / kFarFocus)
                                   : std::nullopt;
          } catch (const Error&) {
            return std::nullopt;  // That frame fails by itself; this one need not.
          }
        },
        4096);
  };
  if (shot && shot->contains(frame.place.number)) {
    // A median drops what only crosses, and a tent eases the rest. Near the shot's ends, the tent
    // narrows, so that the focus does not lag there.
    const int reach = (smoothing + 1) / 2;
    const int now = frame.place.number;
    const auto [first, last] = std::array{shot->begin()->first, shot->rbegin()->first};
    const int eased = std::min({reach, now - first, last - now});
    float sum = 0;
    float total = 0;
    for (int middle = now - eased; middle <= now + eased; ++middle) {
      std::vector<float> values;
      for (int number = middle - reach; number <= middle + reach; ++number) {
        if (const auto value = nearness(std::clamp(number, first, last))) values.push_back(*value);
      }
      const auto weight =
          static_cast<float>(values.empty() ? 0 : eased + 1 - std::abs(middle - now));
      if (weight > 0) sum += weight * quantile(values, 0.5F);
      total += weight;
    }
    if (total > 0) return std::min(total / sum, kFarFocus);
  } else if (smoothing > 0) {
    frame.note("dof: --focus-smooth is ignored: it is used only on a sequence");
  }

  if (const auto found = measure(frame)) return *found;
  if (!matte.empty())
    frame.note(fmt::format("dof: {} is not in the picture, so the focus is on its centre", matte));
  if (const auto found = depth_at(frame, point)) return *found;
  frame.note(
      "dof: there is only background at the point of focus; --focus or --focus-at chooses another");
  return kFarFocus;
}

}  // namespace ssfx

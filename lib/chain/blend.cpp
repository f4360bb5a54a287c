#include "lib/chain/blend.h"

#include "lib/base/parallel.h"

namespace ssfx {
namespace {

constexpr std::string_view kIdPrefix = "id=";

std::vector<uint32_t> parse_ids(const std::string& source) {
  std::vector<uint32_t> ids;
  for (const std::string& word : split(source.substr(kIdPrefix.size()), ',')) {
    ids.push_back(
        static_cast<uint32_t>(std::llround(parse_bounded("mask", trim(word), -5e9, 5e9))));
  }
  return ids;
}

}  // namespace

Plane read_mask(Frame& frame, const std::string& source, const std::string& folder) {
  if (source.starts_with(kIdPrefix)) {
    const std::vector<uint32_t> ids = parse_ids(source);
    const Samples pass = frame.channels().ids(Role::kId);
    return plane_of(frame.bounds(), [&](int x, int y) {
      return std::ranges::count(ids, reinterpret_cast<const uint32_t*>(pass.row(y))[x]) > 0;
    });
  }
  Channels::Source found = frame.source(source, folder, Content::kData);
  if (found.alpha && (found.planes.empty() || !found.alpha.is_uniform())) {
    found.planes = {found.alpha};
  }
  return plane_of(frame.bounds(), [&](int x, int y) {
    float sum = 0;
    for (const Plane& plane : found.planes) sum += plane.at(x, y);
    return saturate(sum / static_cast<float>(found.planes.size()));
  });
}

void BlendOptions::check() const {
  option.depend("invert-mask", "mask");
  if (mask.starts_with(kIdPrefix)) parse_ids(mask);
}

Blend BlendOptions::of(Frame& frame) const {
  if (mask.empty()) return {mix};
  const Plane plane = read_mask(frame, mask, option.folder());
  if (plane.at(0, 0) == 0 && plane.is_uniform())
    frame.note(fmt::format("--mask {} matches no pixel", mask));
  if (!invert) return {mix, plane};
  return {mix, plane_of(frame.bounds(), [&](int x, int y) { return 1 - plane.at(x, y); })};
}

}  // namespace ssfx

#include "lib/chain/blend.h"

#include "lib/base/parallel.h"

namespace ssfx {
namespace {

constexpr std::string_view kIdPrefix = "id=";

std::vector<float> parse_ids(const std::string& source) {
  std::vector<float> ids;
  for (const std::string& word : split(source.substr(kIdPrefix.size()), ',')) {
    ids.push_back(static_cast<float>(parse_bounded("mask", trim(word), -5e9, 5e9)));
  }
  return ids;
}

}  // namespace

Plane read_mask(Frame& frame, const std::string& source, const std::string& folder) {
  if (source.starts_with(kIdPrefix)) {
    const std::vector<float> ids = parse_ids(source);
    const Plane pass = frame.channels().planes(Role::kId)[0];
    return plane_of(frame.bounds(), [&](int x, int y) {
      const auto matches = [&](float id) { return std::abs(pass.at(x, y) - id) < 0.5F; };
      return std::ranges::any_of(ids, matches) ? 1.0F : 0.0F;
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
  if (!invert) return {mix, plane};
  return {mix, plane_of(frame.bounds(), [&](int x, int y) { return 1 - plane.at(x, y); })};
}

}  // namespace ssfx

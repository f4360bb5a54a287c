#include "lib/fragments/find.h"

#include "lib/fragments/from_cryptomatte.h"
#include "lib/fragments/from_deep.h"

namespace ssfx {

namespace {

std::optional<CoverageRanks> usable_ranks(Frame& frame) {
  return frame.has_inserts ? std::nullopt : CoverageRanks::find(frame, "");
}

}  // namespace

bool knows_fragments(Frame& frame) {
  return !frame.channels().overrides.raw_edges && (frame.deep_pixels() || usable_ranks(frame));
}

FragmentList find_fragment_list(Frame& frame, const CoverageRanks* ranks) {
  const bool raw = frame.channels().overrides.raw_edges;
  const bool is_deep = ranks == nullptr && !raw && frame.deep_pixels();
  const Plane depth = ranks == nullptr || frame.has_depth() ? frame.depth() : Plane();
  FragmentList guessed =
      depth ? listed(guess_fragments(frame.color(), depth, frame.bounds(), raw || is_deep), depth)
            : FragmentList{};
  if (is_deep) return fragments_from_deep(frame, guessed);
  if (ranks != nullptr) return fragments_from_cryptomatte(*ranks, frame.color(), depth, guessed);
  const auto own = raw ? std::nullopt : usable_ranks(frame);
  return own ? fragments_from_cryptomatte(*own, frame.color(), depth, guessed) : guessed;
}

Fragments find_fragments(Frame& frame, Box area, const Divider& divider, bool needs_edges) {
  const bool raw = frame.channels().overrides.raw_edges;
  if ((raw && !needs_edges) || area.empty()) return {};
  if (knows_fragments(frame)) return pack_fragments(find_fragment_list(frame), area);
  return guess_fragments(frame.color(), frame.depth(), area, raw, divider);
}

}  // namespace ssfx

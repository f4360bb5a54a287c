#include "filters/lines/object_map.h"

namespace ssfx {

namespace {

/// An object's coverage and 1/z, summed over some pixels.
struct Vote {
  uint32_t object = 0;
  float share = 0, nearness = 0;
};
using Votes = std::vector<Vote>;

void add_vote(Votes& votes, Vote vote) {
  auto same = std::ranges::find(votes, vote.object, &Vote::object);
  if (same == votes.end()) same = votes.insert(same, {vote.object});
  same->share += vote.share;
  same->nearness += vote.share * vote.nearness;
}

/// `cast(x, y, weight, votes)` adds a pixel's objects. `top` is each pixel's main one, as a number.
ObjectMap elect(const Plane& top, const Plane& is_mixed, const Plane& depth,
                FunctionRef<void(int, int, float, Votes&)> cast) {
  constexpr int kReach = 3;
  const Box bounds = top.bounds();
  ObjectMap map{top.clone(), Plane(bounds.width, bounds.height, 1),
                depth ? depth.clone() : Plane()};
  for_each_row(bounds.height, [&](int y) {
    Votes votes;
    for (int x = 0; x < bounds.width; ++x) {
      if (is_mixed.at(x, y) == 0 && top.clamped(x - 1, y) == top.clamped(x + 1, y) &&
          top.clamped(x, y - 1) == top.clamped(x, y + 1) && top.clamped(x + 1, y) == top.at(x, y))
        continue;
      // A clean edge is mixed for two pixels across. Fur is so all around, and is smoothed more.
      float fuzz = 0;
      for (int i = 0; i < 25; ++i) fuzz += is_mixed.clamped(x + i % 5 - 2, y + i / 5 - 2) / 25;
      const float spread = 2 * square(std::lerp(0.6F, 2.0F, saturate(2.5F * fuzz - 1.4F)));
      votes.clear();
      const Box around = intersection(bounds, Box{x, y, 1, 1}.grown(kReach, kReach));
      for (int v = around.y; v < around.bottom(); ++v) {
        for (int u = around.x; u < around.right(); ++u)
          cast(u, v, std::exp(-static_cast<float>((u - x) * (u - x) + (v - y) * (v - y)) / spread),
               votes);
      }
      std::ranges::stable_sort(votes, std::greater{}, &Vote::share);
      map.labels.at(x, y) = static_cast<float>(votes[0].object);
      if (votes.size() > 1)
        map.shares.at(x, y) = votes[0].share / (votes[0].share + votes[1].share);
      if (depth) map.depth.at(x, y) = votes[0].share / votes[0].nearness;
    }
  });
  for (const Plane& plane : {map.labels, map.shares, map.depth}) {
    if (plane) plane.extend_rows();
  }
  return map;
}

/// Folded so that a float holds it.
uint32_t label_of(uint32_t id) { return (id ^ id >> 24) & 0xffffff; }

}  // namespace

ObjectMap ObjectMap::of_selection(const Plane& coverage) {
  const Box bounds = coverage.bounds();
  return elect(plane_of(bounds, [&](int x, int y) { return coverage.at(x, y) > 0.5F; }),
               plane_of(bounds,
                        [&](int x, int y) {
                          return coverage.at(x, y) > 0.01F && coverage.at(x, y) < 0.99F;
                        }),
               {}, [&](int x, int y, float weight, Votes& votes) {
                 add_vote(votes, {1, weight * coverage.at(x, y)});
                 add_vote(votes, {0, weight * (1 - coverage.at(x, y))});
               });
}

ObjectMap ObjectMap::of_objects(Frame& frame) {
  const Box bounds = frame.bounds();
  const Plane depth = frame.has_depth() ? frame.depth() : Plane();
  const auto ranks = CoverageRanks::find(frame, "");
  if (!ranks && !frame.channels().offers(Role::kId)) {
    fail<FrameError>(
        "{}: has no Cryptomatte to tell objects by; render one, or supply --pass id=SOURCE",
        frame.name());
  }
  const Samples ids = ranks ? Samples() : frame.channels().ids(Role::kId);
  const Plane top = plane_of(bounds, [&](int x, int y) {
    return label_of(!ranks ? reinterpret_cast<const uint32_t*>(ids.row(y))[x]
                    : ranks->coverage(0, x, y) > 0 ? ranks->id(0, x, y)
                                                   : 0);
  });
  const FragmentList list = ranks ? find_fragment_list(frame, &*ranks) : FragmentList{};
  const auto shared = [&](int x, int y) {
    const auto own = ranks ? list.rows[y].at(x) : std::span<const Fragment>();
    const bool several = std::ranges::any_of(own, [&](const Fragment& f) {
      return f.share > 0 && f.share < 1 && (f.object != own[0].object);
    });
    return several ? own : std::span<const Fragment>();
  };
  return elect(top, plane_of(bounds, [&](int x, int y) { return !shared(x, y).empty(); }), depth,
               [&](int x, int y, float weight, Votes& votes) {
                 const std::span<const Fragment> own = shared(x, y);
                 if (own.empty())
                   add_vote(votes, {static_cast<uint32_t>(top.at(x, y)), weight,
                                    depth ? 1 / depth.at(x, y) : 0});
                 for (const Fragment& f : own)
                   add_vote(votes, {label_of(f.object), weight * f.share, 1 / f.depth});
               });
}

ptrdiff_t ObjectMap::other_object(int x, int y) const {
  const float* here = labels.row(y) + x;
  for (const float* there :
       {here - 1, here + 1, labels.clamped_row(y - 1) + x, labels.clamped_row(y + 1) + x}) {
    if (*there != *here) return there - here;
  }
  return 0;
}

}  // namespace ssfx

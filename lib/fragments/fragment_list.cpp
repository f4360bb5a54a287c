#include "lib/fragments/fragment_list.h"

#include "lib/simd/floats.h"

SSFX_SIMD_BEGIN

Fragments pack_fragments(const FragmentList& list, Box area) {
  const size_t height = list.rows.size();
  Fragments result{std::vector<std::vector<MixedRun>>(height),
                   std::vector<std::vector<int>>(height), std::vector<Buffer>(height),
                   list.is_deep};
  area = vector_aligned(area);
  for_each_row(area.height, [&](int line) {
    const int y = area.y + line;
    const RaggedRow<Fragment>& row = list.rows[y];
    std::vector<MixedRun>& runs = result.rows[y];
    size_t size = kLanes;
    for (int x = area.x; x < area.right(); x += kLanes) {
      MixedRun run{.x = x, .count = 0, .is_guessed = false};
      for (int lane = 0; lane < std::min(kLanes, area.right() - x); ++lane) {
        run.lanes |= row.at(x + lane).empty() ? 0 : 1U << lane;
        run.count = std::max(run.count, static_cast<int>(row.at(x + lane).size()));
      }
      run.stride = std::popcount(run.lanes);
      size += run.stride * run.count * MixedRun::kKnownFields;
      if (run.lanes != 0) runs.push_back(run);
      result.numbers[y].resize(x / kLanes + 1, 0);
      if (run.lanes != 0) result.numbers[y].back() = static_cast<int>(runs.size());
    }
    result.memory[y] = Buffer(sizeof(float) * size);
    auto* fields = result.memory[y].as<float>();
    std::fill_n(fields, size, 0.0F);
    for (MixedRun& run : runs)
      run.fields = std::exchange(fields, fields + run.stride * run.count * MixedRun::kKnownFields);
    for_each_mixed_in_row(result, y, [&](const MixedPixel& pixel) {
      const std::span<const Fragment> own = row.at(pixel.x);
      for (int k = 0; k < pixel.run.count; ++k) {
        const Fragment f = k < std::ssize(own) ? own[k] : Fragment{.depth = own.back().depth};
        const float values[MixedRun::kKnownFields] = {f.color.r,
                                                      f.color.g,
                                                      f.color.b,
                                                      f.color.a,
                                                      static_cast<float>(f.offset),
                                                      static_cast<float>(f.inner),
                                                      f.share,
                                                      f.depth,
                                                      f.opacity,
                                                      f.weight};
        for (int i = 0; i < MixedRun::kKnownFields; ++i)
          pixel.run.field(k, i)[pixel.rank] = values[i];
      }
    });
  });
  return result;
}

SSFX_SIMD_END

SSFX_EXPORT(Fragments, pack_fragments, (const FragmentList& list, Box area), (list, area))

#if HWY_ONCE
namespace ssfx {

FragmentList list_fragments(Box bounds, FunctionRef<void(int, int, std::vector<Fragment>&)> add) {
  FragmentList list{bounds.width, std::vector<RaggedRow<Fragment>>(bounds.height)};
  for_each_row(bounds.height, [&](int y) {
    for (int x = 0; x < bounds.width; ++x) {
      add(x, y, list.rows[y].items);
      list.rows[y].end_pixel();
    }
  });
  return list;
}

FragmentList listed(const Fragments& guessed, const Plane& depth) {
  FragmentList list{depth.width(), std::vector<RaggedRow<Fragment>>(depth.height())};
  for_each_row(depth.height(), [&](int y) {
    RaggedRow<Fragment>& row = list.rows[y];
    for_each_mixed_in_row(guessed, y, [&](const MixedPixel& pixel) {
      while (std::ssize(row.starts) <= pixel.x) row.end_pixel();
      for (const int k : {0, 1}) {
        row.items.push_back({pixel.color(k), pixel.share(k), pixel.opacity(k),
                             pixel.depth(depth, k), static_cast<int>(pixel.offset(k)),
                             static_cast<int>(pixel.inner(k))});
      }
    });
    while (std::ssize(row.starts) <= list.width) row.end_pixel();
  });
  return list;
}

}  // namespace ssfx
#endif

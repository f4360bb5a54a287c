#include "lib/fragments/silhouettes.h"

#include "lib/fragments/unmix.h"
#include "lib/simd/loops.h"
#include "lib/simd/packed.h"

SSFX_SIMD_BEGIN
namespace {

using unmixing::kLeastNearness;
using unmixing::kReach;
using unmixing::kStep;

/// A vector that has pixels on a silhouette, with a bit for each.
struct Edge {
  int x;
  unsigned lanes;
};

/// Keeps the pixels where the divider, at any touching pixel, comes near their span of depths.
/// `nearness` is 1/z in the rows around `y`. Returns how many edges are left.
int keep_divided(std::span<Edge> edges, const std::array<const float*, 3>& nearness,
                 const Divider& divider, int y) {
  constexpr float kRounding = 1.0001F;
  const float* theirs[] = {divider.depth.clamped_row(y - 1), divider.depth.row(y),
                           divider.depth.clamped_row(y + 1)};
  int count = 0;
  for (const auto [x, lanes] : edges) {
    __builtin_prefetch(theirs[2] + x + 2 * divider.depth.stride());
    Floats nearest = 0;
    Floats farthest = kInfinity;
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i) {
      const Floats there = load(nearness[i / 3] + x + i % 3 - 1);
      nearest = max(nearest, there);
      farthest = min(farthest, there);
    }
    const Floats from = (1 / kRounding) / nearest - divider.reach;
    const Floats to = kRounding / farthest + divider.reach;
    Bools between = first_lanes(0);
#pragma GCC unroll 9
    for (int i = 0; i < 9; ++i) {
      const Floats z = min(load(theirs[i / 3] + x + i % 3 - 1), 1 / kLeastNearness);
      between = between | ((z >= from) & (z <= to));
    }
    edges[count] = {x, lanes & lane_bits(between)};
    count += edges[count].lanes != 0 ? 1 : 0;
  }
  return count;
}

void add_runs(std::span<const Edge> edges, Box strip, int y, Fragments& found) {
  if (edges.empty()) return;
  std::vector<MixedRun>& runs = found.rows[y];
  runs.reserve(edges.size());
  found.numbers[y].resize(edges.back().x / kLanes + 1);
  for (const Edge edge : edges) {
    if (edge.x < strip.x || edge.x >= strip.right()) continue;
    const unsigned inside = lane_bits(first_lanes(strip.right() - edge.x));
    runs.push_back({edge.x, edge.lanes & inside});
    found.numbers[y][edge.x / kLanes] = static_cast<int>(runs.size());
  }
}

/// Fills `keys`, for the rows from kReach above the strip on, with 1/z: which is linear across a
/// plane however far or grazing. It is negative on silhouettes. Adds a run for each vector of the
/// strip that has one.
void find_edges(const Plane& depth, const Divider& divider, Box strip, Plane& keys,
                Fragments& found) {
  const int width = depth.width();
  const int first = std::max(strip.y - kReach, 0);
  const auto columns = [&](int margin) {
    return vector_aligned(intersection(strip.grown(margin, 0), depth.bounds()));
  };
  const Box keyed = columns(kReach);
  const Box read = columns(kReach + 1);
  Plane ring(width, 3, 0);
  std::vector<Edge> edges(ceil_div(width, kLanes));
  const auto slot = [](int y) { return (y + 3) % 3; };
  for (int y = first - 2; y < std::min(strip.bottom() + kReach, depth.height()); ++y) {
    const float* source = depth.clamped_row(y + 1);
    const float* next = depth.clamped_row(y + 2);
    float* below = ring.row(slot(y + 1));
    for (int x = read.x; x < read.right(); x += kLanes)
      store(max(1 / load(source + x), kLeastNearness), below + x);
    ring.extend_row(slot(y + 1));
    if (y < first) continue;
    const float* above = ring.row(slot(y - 1));
    const float* row = ring.row(slot(y));
    float* key = keys.row(y - strip.y + kReach);
    // Runs are noted without a branch, which would be mispredicted at each of them.
    int count = 0;
    for (int x = keyed.x; x < keyed.right(); x += kLanes) {
      __builtin_prefetch(next + x);
      const Floats here = load(row + x);
      const auto bend = [&](const float* a, const float* b) {
        return abs(load(a + x) + load(b + x) - 2 * here);
      };
      const Bools steps =
          max(max(bend(row - 1, row + 1), bend(above, below)),
              max(bend(above - 1, below + 1), bend(above + 1, below - 1))) > kStep * here;
      store(select(steps, -here, here), key + x);
      edges[count] = {x, lane_bits(steps)};
      count += edges[count].lanes != 0 ? 1 : 0;
    }
    keys.extend_row(y - strip.y + kReach);
    if (y < strip.y || y >= strip.bottom()) continue;
    if (divider.depth)
      count = keep_divided(std::span(edges).first(count), {above, row, below}, divider, y);
    add_runs(std::span(edges).first(count), strip, y, found);
  }
}

/// Splits the pixels on a strip's silhouettes, as soon as enough are listed to fill a vector.
class Splitter {
 public:
  /// `keys` is their row `first`. `results` has room for every pixel, and a vector more.
  Splitter(const ColorPlanes& color, const float* keys, int first, bool raw, MixedRun results,
           Fragments& found)
      : color_(color), keys_(keys), first_(first), raw_(raw), results_(results), found_(found) {}

  void add(const MixedRun& run, int y) {
    store(ints(y), ys_ + count_);
    count_ += static_cast<int>(list_lanes(run.lanes, run.x, xs_ + count_));
    if (count_ < kLanes) return;
    split(kLanes);
    store(load(xs_ + kLanes), xs_);
    store(load(ys_ + kLanes), ys_);
    count_ -= kLanes;
  }
  void finish() {
    if (count_ > 0) split(count_);
  }

 private:
  [[gnu::noinline]] void split(int count) {
    const auto listed = [&](const int* places) {
      return select(first_lanes(count), to_floats(load(places)), static_cast<float>(places[0]));
    };
    const unmixing::Window window(color_[0], first_, {listed(xs_), listed(ys_)});
    for (int n = 0; n < MixedRun::kGuessedFields; ++n)
      prefetch_list(results_.fields + n * results_.stride);
    unmixing::Neighbourhood around;
    for (size_t i = 0; i < color_.size(); ++i) window.read(color_[i].row(first_), around.color[i]);
    window.read(keys_, around.keys);
    unmixing::unmix(around, window, raw_, results_);
    results_.fields += std::countr_one(results_.lanes) >= count ? count : drop_unmixed(count);
  }

  /// Takes the pixels that show one surface after all out of their runs. Returns how many are left.
  int drop_unmixed(int count) {
    int kept = 0;
    for (int i = 0; i < count; ++i) {
      if ((results_.lanes >> i & 1) == 0) {
        const int number = found_.numbers[ys_[i]][xs_[i] / kLanes];
        found_.rows[ys_[i]][number - 1].lanes &= ~(1U << xs_[i] % kLanes);
        continue;
      }
      float* field = results_.fields;
      for (int n = 0; n < MixedRun::kGuessedFields; ++n, field += results_.stride)
        field[kept] = field[i];
      ++kept;
    }
    return kept;
  }

  const ColorPlanes& color_;
  const float* keys_;
  int first_;
  bool raw_;
  MixedRun results_;
  Fragments& found_;
  int count_ = 0;
  int xs_[2 * kLanes] = {}, ys_[2 * kLanes] = {};
};

}  // namespace

Fragments guess_fragments(const ColorPlanes& color, const Plane& depth, Box area, bool raw,
                          const Divider& divider) {
  constexpr int kRows = 36;
  parallel_for(4, [&](int channel) { color[channel].extend_rows(); });
  Fragments found;
  found.rows.resize(depth.height());
  found.numbers.resize(depth.height());
  found.memory.resize(ceil_div(depth.height(), kRows));
  area = vector_aligned(area);
  for_each_strip(area.height, kRows, [&](int from, int to) {
    const int top = area.y + from;
    const int bottom = area.y + to;
    Plane keys(depth.width(), kRows + 2 * kReach);
    find_edges(depth, divider, Box::between(area.x, top, area.right(), bottom), keys, found);
    const auto for_each_run = [&](const auto& visit) {
      for (int y = top; y < bottom; ++y) std::ranges::for_each(found.rows[y], visit);
    };
    ptrdiff_t stride = kLanes;
    for_each_run([&](const MixedRun& run) { stride += std::popcount(run.lanes); });
    Buffer& memory = found.memory[from / kRows];
    memory = Buffer(sizeof(float) * MixedRun::kGuessedFields * stride);
    auto* fields = memory.as<float>();
    const int first = std::max(top - kReach, 0);
    Splitter splitter(color, keys.row(first - top + kReach), first, raw, {0, 0, fields, stride},
                      found);
    for (int y = top; y < bottom; ++y) {
      std::array<const float*, 4> ahead{};
      for (size_t i = 0; i < ahead.size(); ++i) ahead[i] = color[i].clamped_row(y + kReach + 1);
      for (const MixedRun& run : found.rows[y]) {
        // Silhouettes mostly go on downward, and memory is slower than all the arithmetic here.
        const int left = run.x + std::countr_zero(run.lanes) - kReach;
        const int right = run.x + static_cast<int>(std::bit_width(run.lanes)) + kReach;
        for (const float* row : ahead) {
          for (const int x : {left, right}) __builtin_prefetch(row + x);
        }
        splitter.add(run, y);
      }
    }
    splitter.finish();
    for_each_run([&](MixedRun& run) {
      run.fields = std::exchange(fields, fields + std::popcount(run.lanes));
      run.stride = stride;
    });
  });
  return found;
}

SSFX_SIMD_END

SSFX_EXPORT(Fragments, guess_fragments,
            (const ColorPlanes& color, const Plane& depth, Box area, bool raw,
             const Divider& divider),
            (color, depth, area, raw, divider))

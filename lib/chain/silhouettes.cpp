#include "lib/chain/silhouettes.h"

#include "lib/chain/unmix.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN
namespace {

using unmixing::kLeastNearness;
using unmixing::kReach;
using unmixing::kStep;

constexpr int kRunFloats = MixedRun::kFields * kLanes;

/// A vector that has pixels on a silhouette, with a bit for each.
struct Edge {
  int x;
  uint16_t lanes;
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
    edges[count] = {x, static_cast<uint16_t>(lanes & lane_bits(between))};
    count += edges[count].lanes != 0 ? 1 : 0;
  }
  return count;
}

void add_runs(std::span<const Edge> edges, Box strip, int y, Silhouettes& found) {
  if (edges.empty()) return;
  std::vector<MixedRun>& runs = found.rows[y];
  runs.reserve(edges.size());
  found.numbers[y].resize(edges.back().x / kLanes + 1);
  for (const Edge edge : edges) {
    if (edge.x < strip.x || edge.x >= strip.right()) continue;
    const unsigned inside = lane_bits(first_lanes(strip.right() - edge.x));
    runs.push_back({edge.x, static_cast<uint16_t>(edge.lanes & inside), kLanes});
    found.numbers[y][edge.x / kLanes] = static_cast<int>(runs.size());
  }
}

/// Fills `keys`, for the rows from kReach above the strip on, with 1/z: which is linear across a
/// plane however far or grazing. It is negative on silhouettes. Adds a run for each vector of the
/// strip that has one.
void find_edges(const Plane& depth, const Divider& divider, Box strip, Plane& keys,
                Silhouettes& found) {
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
      edges[count] = {x, static_cast<uint16_t>(lane_bits(steps))};
      count += edges[count].lanes != 0 ? 1 : 0;
    }
    keys.extend_row(y - strip.y + kReach);
    if (y < strip.y || y >= strip.bottom()) continue;
    if (divider.depth)
      count = keep_divided(std::span(edges).first(count), {above, row, below}, divider, y);
    add_runs(std::span(edges).first(count), strip, y, found);
  }
}

/// Gives each pixel of the run wholly to one surface.
void leave_unmixed(const ColorPlanes& color, int y, MixedRun& run) {
  const Rgba own = load_rgba(color, run.x, y);
  for (const Side side : {Side::kNear, Side::kFar}) {
    unmixing::store_color(own, run.color(side, 0));
    store(0, run.offset(side));
    store(0, run.inner(side));
  }
  store(1, run.share());
  unmixing::store_color(own, run.surround(0));
  run.lanes = 0;
}

/// A silhouette crosses two or three pixels of a vector, so pixels wait here until they fill one.
class Batch {
 public:
  /// `keys` is their row `first`.
  Batch(const ColorPlanes& color, const float* keys, int first, bool raw)
      : color_(color), keys_(keys), first_(first), raw_(raw) {}

  void add(MixedRun& run, int lane, int y) {
    runs_[count_] = &run;
    xs_[count_] = static_cast<float>(run.x + lane);
    ys_[count_] = static_cast<float>(y);
    if (++count_ == kLanes) flush();
  }

  [[gnu::noinline]] void flush() {
    if (count_ == 0) return;
    const Bools filled = first_lanes(count_);
    const unmixing::Window window(
        color_[0], first_, {select(filled, load(xs_), xs_[0]), select(filled, load(ys_), ys_[0])});
    unmixing::Neighbourhood around;
    for (size_t i = 0; i < color_.size(); ++i) window.read(color_[i].row(first_), around.color[i]);
    window.read(keys_, around.keys);
    float fields[kRunFloats];
    MixedRun packed{0, 0, kLanes, fields};
    unmixing::unmix(around, window, raw_, packed);
    for (int i = 0; i < std::min(count_, kLanes); ++i) {
      if ((packed.lanes >> i & 1) == 0) continue;
      MixedRun& run = *runs_[i];
      const int lane = static_cast<int>(xs_[i]) - run.x;
      run.lanes |= 1U << lane;
      for (int field = 0; field < kRunFloats; field += kLanes)
        run.fields[field + lane] = fields[field + i];
    }
    count_ = 0;
  }

 private:
  const ColorPlanes& color_;
  const float* keys_;
  int first_;
  bool raw_;
  int count_ = 0;
  MixedRun* runs_[kLanes] = {};
  float xs_[kLanes] = {}, ys_[kLanes] = {};
};

}  // namespace

Silhouettes find_silhouettes(const ColorPlanes& color, const Plane& depth, Box area, bool raw,
                             const Divider& divider) {
  constexpr int kRows = 36;
  parallel_for(4, [&](int channel) { color[channel].extend_rows(); });
  Silhouettes found;
  found.rows.resize(depth.height());
  found.numbers.resize(depth.height());
  found.memory.resize(ceil_div(depth.height(), kRows));
  area = vector_aligned(area);
  for_each_strip(area.height, kRows, [&](int from, int to) {
    const int top = area.y + from;
    const int bottom = area.y + to;
    Plane keys(depth.width(), kRows + 2 * kReach);
    find_edges(depth, divider, Box::between(area.x, top, area.right(), bottom), keys, found);
    size_t count = 0;
    for (int y = top; y < bottom; ++y) count += found.rows[y].size();
    auto* next =
        (found.memory[from / kRows] = Buffer(sizeof(float) * kRunFloats * count)).as<float>();
    const int first = std::max(top - kReach, 0);
    Batch batch(color, keys.row(first - top + kReach), first, raw);
    for (int y = top; y < bottom; ++y) {
      std::array<const float*, 4> ahead{};
      for (size_t i = 0; i < ahead.size(); ++i) ahead[i] = color[i].clamped_row(y + kReach + 1);
      for (MixedRun& run : found.rows[y]) {
        // Silhouettes mostly go on downward, and memory is slower than all the arithmetic here.
        for (const float* row : ahead) {
          for (const int dx : {-kReach, kLanes + kReach}) __builtin_prefetch(row + run.x + dx);
        }
        run.fields = std::exchange(next, next + kRunFloats);
        const unsigned lanes = run.lanes;
        leave_unmixed(color, y, run);
        for (unsigned left = lanes; left != 0; left &= left - 1)
          batch.add(run, std::countr_zero(left), y);
      }
    }
    batch.flush();
  });
  return found;
}

SSFX_SIMD_END

SSFX_EXPORT(Silhouettes, find_silhouettes,
            (const ColorPlanes& color, const Plane& depth, Box area, bool raw,
             const Divider& divider),
            (color, depth, area, raw, divider))

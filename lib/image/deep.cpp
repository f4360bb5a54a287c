#include "lib/image/deep.h"

#include <bit>
#include <numeric>

#include "lib/base/parallel.h"

namespace ssfx {

namespace {

constexpr float kBackground = 1e30F;

/// A stretch of absorbing and glowing medium. Those that coincide add up, and a part of one is in
/// proportion, which is all that splitting and merging come to.
struct Medium {
  Medium() = default;
  explicit Medium(Pixel color) {
    const double thickness = -std::log1p(-double{color.a});
    const double glow = color.a > 1e-12F ? thickness / color.a : 1;
    values = {color.r * glow, color.g * glow, color.b * glow, thickness};
  }

  void add(const Medium& other, double share) {
    for (size_t i = 0; i < values.size(); ++i) values[i] += share * other.values[i];
  }

  Pixel color(double share) const {
    const double thickness = std::max(values[3] * share, 0.0);
    const double alpha = -std::expm1(-thickness);
    const double dimming = share * (thickness > 1e-12 ? alpha / thickness : 1);
    return {static_cast<float>(values[0] * dimming), static_cast<float>(values[1] * dimming),
            static_cast<float>(values[2] * dimming), static_cast<float>(alpha)};
  }

  std::array<double, 4> values{};
};

bool is_volume(const DeepSample& sample) { return sample.back > sample.front; }

/// Points at one depth, as one. If any is opaque, only the opaque ones show.
DeepSample merged(std::span<const DeepSample> points) {
  DeepSample result = points[0];
  if (points.size() == 1) return result;
  Medium medium;
  Pixel opaque;
  for (const DeepSample& point : points) {
    if (point.color.a < 1) medium.add(Medium(point.color), 1);
    if (point.color.a >= 1) opaque = opaque + point.color;
  }
  result.color = opaque.a > 0 ? opaque * (1 / opaque.a) : medium.color(1);
  return result;
}

/// One sweep from near to far, with the density of the volumes that it is inside.
std::vector<DeepSample> swept(std::span<const DeepSample> sorted) {
  std::vector<const DeepSample*> ends;
  for (const DeepSample& sample : sorted) {
    if (is_volume(sample)) ends.push_back(&sample);
  }
  std::ranges::stable_sort(ends, {}, &DeepSample::back);
  std::vector<DeepSample> result;
  Medium density;
  int inside = 0;
  uint32_t id = 0;
  float depth = 0;
  auto end = ends.begin();
  for (auto next = sorted.begin(); next != sorted.end() || end != ends.end();) {
    const bool leaves = end != ends.end() && (next == sorted.end() || (*end)->back <= next->front);
    const DeepSample& sample = leaves ? **end++ : *next;
    const float reached = leaves ? sample.back : sample.front;
    if (inside > 0 && reached > depth)
      result.push_back({density.color(double{reached} - depth), depth, reached, id});
    depth = reached;
    if (is_volume(sample)) {
      density.add(Medium(sample.color), (leaves ? -1 : 1) / (double{sample.back} - sample.front));
      inside += leaves ? -1 : 1;
      if (inside == 0) density = {};
      if (!leaves) id = next++->id;
    } else {
      const auto last = std::find_if(next, sorted.end(),
                                     [&](const DeepSample& other) { return other.back != depth; });
      result.push_back(merged({std::exchange(next, last), last}));
    }
  }
  return result;
}

/// Reads some channels of a deep part's samples.
class SampleReader {
 public:
  SampleReader(const Part& part, const std::array<std::string, 3>& color, const std::string& ids)
      : deep_(*part.deep),
        color_{place(color[0]), place(color[1]), place(color[2])},
        id_(place(ids)),
        whole_ids_(id_ >= 0 && part.find(ids)->type == SampleType::kUint) {}

  /// With `numbered`, each sample's id is its place in the file.
  void read(int x, int y, bool numbered, std::vector<DeepSample>& samples) const {
    samples.clear();
    const std::span<const float> values = deep_.rows[y].at(x);
    for (size_t at = 0; at < values.size(); at += deep_.channels.size()) {
      const auto value = [&](int channel, float otherwise) {
        return channel < 0 ? otherwise : values[at + channel];
      };
      const float front = value(front_, 0);
      if (std::isnan(front)) continue;
      const float id = value(id_, 0);
      samples.push_back({{value(color_[0], 0), value(color_[1], 0), value(color_[2], 0),
                          saturate(value(alpha_, 1))},
                         front,
                         value(back_, front),
                         numbered              ? static_cast<uint32_t>(at)
                         : whole_ids_          ? std::bit_cast<uint32_t>(id)
                         : std::abs(id) < 2e9F ? static_cast<uint32_t>(std::lround(id))
                                               : 0});
    }
    tidy(samples);
  }

  int place(const std::string& name) const {
    const auto found = std::ranges::find(deep_.channels, name);
    return found == deep_.channels.end() ? -1 : static_cast<int>(found - deep_.channels.begin());
  }

 private:
  const DeepPart& deep_;
  std::array<int, 3> color_;
  int id_;
  bool whole_ids_;
  int alpha_ = place("A"), front_ = place("Z"), back_ = place("ZBack");
};

const DeepSample& halfway_sample(std::span<const DeepSample> samples) {
  const float half = flattened(samples).a / 2;
  float alpha = 0;
  return *std::ranges::find_if(samples.first(samples.size() - 1), [&](const DeepSample& sample) {
    return (alpha += (1 - alpha) * sample.color.a) >= half;
  });
}

}  // namespace

void tidy(std::vector<DeepSample>& samples) {
  for (DeepSample& sample : samples) {
    // An opaque volume shows only its front, and one without an end has no density.
    if (!is_volume(sample) || sample.color.a >= 1 || !std::isfinite(sample.back - sample.front))
      sample.back = sample.front;
  }
  const auto overlaps = [](const DeepSample& a, const DeepSample& b) {
    return a.back > b.front || a.back == b.back;
  };
  if (std::ranges::adjacent_find(samples, overlaps) == samples.end()) return;
  std::ranges::stable_sort(
      samples, {}, [](const DeepSample& sample) { return std::pair(sample.front, sample.back); });
  if (std::ranges::adjacent_find(samples, overlaps) != samples.end()) samples = swept(samples);
}

Pixel flattened(std::span<const DeepSample> samples) {
  Pixel sum;
  for (const DeepSample& sample : samples) {
    if (sum.a < 1) sum = sum + sample.color * (1 - sum.a);
  }
  return sum;
}

DeepPixels read_deep_pixels(const Part& part, const std::array<std::string, 3>& color,
                            const std::string& ids) {
  const SampleReader reader(part, color, ids);
  DeepPixels pixels{part.data_window, std::vector<RaggedRow<DeepSample>>(part.data_window.height)};
  for_each_row(pixels.window.height, [&](int y) {
    std::vector<DeepSample> samples;
    for (int x = 0; x < pixels.window.width; ++x) {
      reader.read(x, y, false, samples);
      pixels.rows[y].items.insert(pixels.rows[y].items.end(), samples.begin(), samples.end());
      pixels.rows[y].end_pixel();
    }
  });
  return pixels;
}

void flatten(Part& part) {
  const Box window = part.data_window;
  std::vector<Channel*> composited;
  std::vector<Channel*> picked;
  for (Channel& channel : part.channels) {
    const bool is_whole = channel.type == SampleType::kUint;
    channel.samples =
        Samples(is_whole ? SampleType::kUint : SampleType::kFloat, window.width, window.height);
    (is_whole || index_among("A|Z|ZBack|id", channel.name) ? picked : composited)
        .push_back(&channel);
  }
  const auto set = [](Channel* channel, int x, int y, float value) {
    std::memcpy(channel->samples.row(y) + sizeof value * x, &value, sizeof value);
  };
  for (size_t first = 0; first == 0 || first < composited.size(); first += 3) {
    std::array<std::string, 3> names;
    const size_t count = std::min<size_t>(composited.size() - first, 3);
    for (size_t i = 0; i < count; ++i) names[i] = composited[first + i]->name;
    const SampleReader reader(part, names, "");
    for_each_row(window.height, [&](int y) {
      std::vector<DeepSample> samples;
      for (int x = 0; x < window.width; ++x) {
        reader.read(x, y, true, samples);
        const Pixel flat = flattened(samples);
        for (size_t i = 0; i < count; ++i)
          set(composited[first + i], x, y, std::array{flat.r, flat.g, flat.b}[i]);
        if (first > 0) continue;
        const DeepSample* main = samples.empty() ? nullptr : &halfway_sample(samples);
        for (Channel* channel : picked) {
          const bool is_depth = channel->name[0] == 'Z' && channel->type != SampleType::kUint;
          set(channel, x, y,
              channel->name == "A" ? flat.a
              : main == nullptr    ? (is_depth ? kBackground : 0)
              : is_depth           ? (channel->name == "Z" ? main->front : main->back)
                         : part.deep->rows[y].at(x)[main->id + reader.place(channel->name)]);
        }
      }
    });
  }
}

}  // namespace ssfx

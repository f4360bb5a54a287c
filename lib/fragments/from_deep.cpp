#include "lib/fragments/from_deep.h"

#include <deque>
#include <numeric>

namespace ssfx {

namespace {

/// A sample that only glows is given this much coverage, to carry its light.
constexpr float kLeastOpacity = 1e-5F;

float opacity_of(const DeepSample& sample) { return std::max(sample.color.a, kLeastOpacity); }

DeepPixels deep_pixels_of(Box window, FunctionRef<void(int, int, std::vector<DeepSample>&)> make) {
  DeepPixels pixels{window, std::vector<RaggedRow<DeepSample>>(window.height)};
  for_each_row(window.height, [&](int y) {
    std::vector<DeepSample> samples;
    for (int x = 0; x < window.width; ++x) {
      samples.clear();
      make(x, y, samples);
      pixels.rows[y].items.insert(pixels.rows[y].items.end(), samples.begin(), samples.end());
      pixels.rows[y].end_pixel();
    }
  });
  return pixels;
}

/// Slabs of at most a tenth of their depth, which laid over each other give the volume again.
void add_slabs(const DeepSample& sample, std::vector<DeepSample>& samples) {
  constexpr float kMostSlabs = 8;
  const float count =
      sample.back > 1.1001F * sample.front && sample.front > 0 && sample.color.a < 1
          ? std::min(std::ceil(10 * std::log(sample.back / sample.front)), kMostSlabs)
          : 1;
  const float alpha = -std::expm1(std::log1p(-sample.color.a) / count);
  const Pixel slab =
      count == 1
          ? sample.color
          : sample.color * (sample.color.a > kLeastOpacity ? alpha / sample.color.a : 1 / count);
  const auto depth = [&](int i) {
    return i == 0 ? sample.front
                  : std::lerp(sample.front, sample.back, static_cast<float>(i) / count);
  };
  if (count == 1) return samples.push_back(sample);
  for (int i = 0; i < static_cast<int>(count); ++i)
    samples.push_back({slab, depth(i), depth(i + 1), sample.id});
}

/// Deals out what effects that know nothing of samples have done to the pixel.
void reconcile(std::vector<DeepSample>& samples, Pixel flat) {
  const Pixel had = flattened(samples);
  const Pixel change = flat - had;
  if (dot(change, change) <= 1e-12F * dot(flat, flat)) return;
  if (had.a < 0.999F && (change.a > 1e-4F || samples.empty()))
    return samples.push_back({change * (1 / (1 - had.a)), kInfinity, kInfinity});
  for (float Pixel::*channel : {&Pixel::r, &Pixel::g, &Pixel::b}) {
    for (DeepSample& sample : samples) {
      float& value = sample.color.*channel;
      value = std::abs(had.*channel) > 1e-9F
                  ? value * (flat.*channel / had.*channel)
                  : value + change.*channel * sample.color.a / std::max(had.a, 1e-9F);
    }
  }
}

bool is_whole(std::span<const DeepSample> samples) {
  return samples.empty() || (samples.size() == 1 && samples[0].color.a >= 1);
}

/// Finds for each fragment a pixel whose flat passes are of its surface, by walking outward from
/// such pixels through fragments at about the same depth.
void find_donors(FragmentList& list, const Plane& depth) {
  constexpr int kNone = INT32_MAX;
  const auto is_alike = [](float a, float b) {
    return a == b || std::abs(a - b) < 0.05F * std::min(a, b);
  };
  struct Donor {
    int x, y, offset;
    float depth;
  };
  std::deque<Donor> queue;
  for (int y = 0; y < depth.height(); ++y) {
    for (int x = 0; x < depth.width(); ++x) {
      float shown = list.rows[y].at(x).empty() ? 1 : 0;
      for (const Fragment& f : list.rows[y].at(x))
        shown += is_alike(f.depth, depth.at(x, y)) ? f.share : 0;
      for (Fragment& f : list.rows[y].at(x))
        f.inner = shown > 0.99F && is_alike(f.depth, depth.at(x, y)) ? 0 : kNone;
      if (shown > 0.99F) queue.push_back({x, y, 0, depth.at(x, y)});
    }
  }
  for (; !queue.empty(); queue.pop_front()) {
    const Donor from = queue.front();
    for (const auto& [dx, dy] : {std::pair{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
      const int offset = from.offset - dy * depth.stride() - dx;
      if (!depth.bounds().contains(from.x + dx, from.y + dy) || std::abs(offset) >= 1 << 24)
        continue;
      const std::span<Fragment> there = list.rows[from.y + dy].at(from.x + dx);
      auto f = std::ranges::lower_bound(there, from.depth / 1.05F, {}, &Fragment::depth);
      if (f == there.end() || f->inner != kNone || !is_alike(f->depth, from.depth)) continue;
      queue.push_back({from.x + dx, from.y + dy, offset, f->depth});
      for (; f != there.end() && f->inner == kNone && is_alike(f->depth, from.depth); ++f)
        f->inner = offset;
    }
  }
  for_each_row(depth.height(), [&](int y) {
    for (int x = 0; x < depth.width(); ++x) {
      for (Fragment& f : list.rows[y].at(x)) {
        if (f.inner == kNone) f.inner = 0;
        f.offset = is_alike(f.depth, depth.at(x, y)) ? 0 : f.inner;
      }
    }
  });
}

}  // namespace

FragmentList fragments_from_deep(Frame& frame, const FragmentList& guessed) {
  const Box window = frame.screen().data;
  const ColorPlanes& color = frame.color();
  const std::shared_ptr<const DeepPixels> before = frame.deep_pixels();
  const auto pixels = std::make_shared<const DeepPixels>(
      deep_pixels_of(window, [&](int x, int y, std::vector<DeepSample>& samples) {
        for (const DeepSample& sample : before->at(window.x + x, window.y + y))
          add_slabs(sample, samples);
        reconcile(samples, pixel_at(color, x, y));
      }));
  frame.set_deep_pixels(pixels);

  FragmentList list = list_fragments(frame.bounds(), [&](int x, int y,
                                                         std::vector<Fragment>& fragments) {
    const std::span<const DeepSample> samples = pixels->rows[y].at(x);
    if (is_whole(samples)) {
      // Seen from the far side, a hard edge still tells what goes on behind it.
      const std::span<const Fragment> pair = guessed.rows[y].at(x);
      if (!pair.empty() && pair[0].share == 0)
        fragments.insert(fragments.end(), pair.begin(), pair.end());
      return;
    }
    float clear = 1;
    for (const DeepSample& sample : samples) {
      const float opacity = opacity_of(sample);
      const float middle = sample.front / 2 + sample.back / 2;
      fragments.push_back({sample.color * (1 / opacity), clear * opacity, opacity,
                           middle < 1e9F ? std::max(middle, 1e-9F) : kInfinity, 0, 0, sample.id});
      clear *= 1 - sample.color.a;
    }
    if (samples.back().color.a < 1) fragments.push_back({{}, clear, 1, kInfinity});
  });
  list.is_deep = true;
  find_donors(list, frame.depth());
  return list;
}

void store_in_samples(const Fragments& shaded, Frame& frame) {
  DeepPixels pixels = *frame.deep_pixels();
  for_each_mixed(shaded, [&](const MixedPixel& pixel) {
    const std::span<DeepSample> samples = pixels.rows[pixel.y].at(pixel.x);
    for (int k = 0; k < std::ssize(samples) && !is_whole(samples); ++k) {
      const Pixel color = pixel.color(k) * opacity_of(samples[k]);
      samples[k].color = {color.r, color.g, color.b, samples[k].color.a};
    }
  });
  frame.set_deep_pixels(std::make_shared<const DeepPixels>(std::move(pixels)));
}

void shade_samples(Frame& frame, FunctionRef<void(ColorPlanes&, int)> shade_row) {
  DeepPixels pixels = *frame.deep_pixels();
  const Box window = frame.screen().data;
  const Box box{pixels.window.x - window.x, pixels.window.y - window.y, pixels.window.width,
                pixels.window.height};
  ColorPlanes scratch;
  for (Plane& plane : scratch) plane = Plane(window.width, window.height, 0);
  for_each_row(box.height, [&](int y) {
    RaggedRow<DeepSample>& row = pixels.rows[y];
    std::vector<int> left(box.width);
    std::iota(left.begin(), left.end(), 0);
    for (size_t k = 0;
         std::erase_if(left, [&](int x) { return row.at(x).size() <= k; }), !left.empty(); ++k) {
      for (const int x : left) set_pixel(scratch, box.x + x, box.y + y, row.at(x)[k].color);
      shade_row(scratch, box.y + y);
      for (const int x : left) row.at(x)[k].color = pixel_at(scratch, box.x + x, box.y + y);
    }
  });
  frame.set_deep_pixels(std::make_shared<const DeepPixels>(std::move(pixels)));
}

DeepPixels samples_of(const FragmentList& list, const ColorPlanes& color, const Plane& depth,
                      Box window) {
  return deep_pixels_of(window, [&](int x, int y, std::vector<DeepSample>& samples) {
    for (const Fragment& f : list.rows.empty() ? std::span<const Fragment>() : list.rows[y].at(x)) {
      if (f.share > 0) samples.push_back({f.color * f.opacity, f.depth, f.depth});
    }
    const Pixel whole = pixel_at(color, x, y);
    if (samples.empty() && dot(whole, whole) > 0)
      samples.push_back({whole, depth.at(x, y), depth.at(x, y)});
    reconcile(samples, whole);
  });
}

void interleave(const DeepPixels& first, const DeepPixels& second, Frame& frame) {
  const Box window = frame.screen().data;
  ColorPlanes& color = frame.edit_color();
  frame.set_deep_pixels(std::make_shared<const DeepPixels>(
      deep_pixels_of(window, [&](int x, int y, std::vector<DeepSample>& samples) {
        for (const DeepPixels* pixels : {&first, &second})
          std::ranges::copy(pixels->at(window.x + x, window.y + y), std::back_inserter(samples));
        tidy(samples);
        set_pixel(color, x, y, flattened(samples));
      })));
}

}  // namespace ssfx

#include "lib/chain/isolation.h"

#include "lib/passes/reframe.h"

namespace ssfx {

namespace {

/// `sums` over `weights`, and where those are small, the same from further and further around
/// (Gortler and others 1996, "The Lumigraph", section 3.4).
ColorPlanes filled(const ColorPlanes& sums, const Plane& weights) {
  const Box bounds = weights.bounds();
  ColorPlanes around;
  if (bounds.width > 1 || bounds.height > 1) {
    const auto halved = [&](const Plane& plane) {
      return plane_of(
          {0, 0, ceil_div(bounds.width, 2), ceil_div(bounds.height, 2)}, [&](int x, int y) {
            return (plane.at(2 * x, 2 * y) + plane.clamped(2 * x + 1, 2 * y) +
                    plane.clamped(2 * x, 2 * y + 1) + plane.clamped(2 * x + 1, 2 * y + 1)) /
                   4;
          });
    };
    around = filled({halved(sums[0]), halved(sums[1]), halved(sums[2]), halved(sums[3])},
                    halved(weights));
  }
  ColorPlanes result;
  for (size_t i = 0; i < result.size(); ++i) {
    result[i] = plane_of(bounds, [&](int x, int y) {
      const float weight = weights.at(x, y);
      const float doubt = 0.1F * square(saturate(1 - weight));
      if (doubt == 0 || !around[i]) return sums[i].at(x, y) / std::max(weight, 1e-9F);
      const auto row = [&](int v) {
        return 0.75F * around[i].clamped(x / 2, v) +
               0.25F * around[i].clamped(x / 2 + x % 2 * 2 - 1, v);
      };
      return (sums[i].at(x, y) +
              doubt * (0.75F * row(y / 2) + 0.25F * row(y / 2 + y % 2 * 2 - 1))) /
             (weight + doubt);
    });
  }
  return result;
}

}  // namespace

ColorPlanes selected_color(Frame& frame, const Matte& selection) {
  const FragmentList list = selection.fragments(frame, false);
  const ColorPlanes& color = frame.color();
  ColorPlanes selected = make_planes<4>(list.width, frame.bounds().height);
  for_each_row(frame.bounds().height, [&](int y) {
    for (int x = 0; x < list.width; ++x) {
      const float coverage = selection.coverage().at(x, y);
      const bool is_split = coverage > 0 && coverage < 1 && !list.rows[y].at(x).empty();
      Pixel sum = pixel_at(color, x, y) * (is_split ? 0 : coverage);
      for (const Fragment& f : is_split ? list.rows[y].at(x) : std::span<const Fragment>())
        sum = sum + f.color * (f.share * f.weight);
      set_pixel(selected, x, y, sum);
    }
  });
  return selected;
}

Isolation::Isolation(Frame& frame, const Matte& selection)
    : window_(frame.screen().data), coverage_(selection.coverage()) {
  const ColorPlanes selected = selected_color(frame, selection);
  const ColorPlanes& color = frame.color();
  for (size_t i = 0; i < rest_.size(); ++i) {
    rest_[i] = plane_of(frame.bounds(),
                        [&](int x, int y) { return color[i].at(x, y) - selected[i].at(x, y); });
  }
  selected_alpha_ = selected[3].clone();
  frame.set_color(selected);
}

void Isolation::add_back(Frame& frame) const {
  ColorPlanes& color = frame.edit_color();
  for_each_row(window_.height, [&](int y) {
    for (int x = 0; x < window_.width; ++x) {
      set_pixel(color, x, y,
                pixel_at(rest_, x, y) + (coverage_.at(x, y) > 0 ? pixel_at(color, x, y) : Pixel{}));
    }
  });
}

void Isolation::lay_back(const ColorPlanes& result, Frame& frame) const {
  const auto grown = [&](const Plane& plane) {
    return reframed(plane, window_, frame.screen().data, 0);
  };
  const ColorPlanes rest{grown(rest_[0]), grown(rest_[1]), grown(rest_[2]), grown(rest_[3])};
  const Plane alpha = grown(selected_alpha_);
  const ColorPlanes behind = filled(
      rest, plane_of(frame.bounds(), [&](int x, int y) { return saturate(1 - alpha.at(x, y)); }));
  ColorPlanes color;
  for (size_t i = 0; i < color.size(); ++i) {
    color[i] = plane_of(frame.bounds(), [&](int x, int y) {
      const float shown =
          rest[i].at(x, y) + behind[i].at(x, y) * (alpha.at(x, y) - result[3].at(x, y));
      return result[i].at(x, y) + std::max(shown, std::min(rest[i].at(x, y), 0.0F));
    });
  }
  frame.set_color(std::move(color));
}

}  // namespace ssfx

#include "filters/effect.h"
#include "lib/base/statistics.h"

SSFX_SIMD_BEGIN

struct Show : Effect {
  static constexpr About kAbout{
      .name = "show",
      .scope = Scope::kFrame,
      .summary = "Shows a render pass as the picture, to check it",
      .example = "--what normal",
      .details =
          "By default a pass is scaled for viewing: near is white, normals are `0.5 N + 0.5`, "
          "position repeats every scene "
          "unit, still is grey, and each id has a colour. `--raw` gives planar depth, world "
          "normals, world position rebuilt from depth and camera, and pixels to the next "
          "frame with y down. The background's depth is then 1e10, and its other passes 0.",
      .selecting = Selecting::kAsMask};

  enum class Pass : uint8_t { kDepth, kNormal, kPosition, kMotion, kId, kAlpha };
  const Pass what = option.choice<Pass>("what", "depth|normal|position|motion|id|alpha",
                                        "The render pass to show");
  const bool raw = option.flag("raw", "Writes the pass's real values, not scaled for viewing");

  /// Folded into the range in which floats keep neighbours apart.
  static Plane small_ids(Frame& frame) {
    const Plane stored = frame.channels().planes(Role::kId)[0];
    const Samples ids = frame.channels().ids(Role::kId);
    return plane_of(frame.bounds(), [&](int x, int y) {
      constexpr uint32_t kPrime = 65521;
      const uint32_t id = reinterpret_cast<const uint32_t*>(ids.row(y))[x];
      return std::abs(stored.at(x, y)) <= kPrime ? stored.at(x, y)
                                                 : static_cast<float>(1 + id % kPrime);
    });
  }

  Planes<3> values(Frame& frame) const {
    const auto thrice = [](const Plane& plane) { return Planes<3>{plane, plane, plane}; };
    switch (what) {
      case Pass::kDepth:
        return thrice(frame.depth());
      case Pass::kNormal:
        return frame.normals();
      case Pass::kPosition:
        return positions_from_depth(frame.depth(), frame.placed_view());
      case Pass::kId:
        return thrice(raw ? frame.channels().planes(Role::kId)[0] : small_ids(frame));
      case Pass::kAlpha:
        return thrice(frame.color()[3]);
      case Pass::kMotion:
        break;
    }
    const Planes<2> ahead = frame.motion().to_next;
    return {ahead[0], ahead[1], Plane(ahead[0].width(), ahead[0].height(), 0)};
  }

  /// The least and greatest size of the values, leaving out the rare ones.
  static std::pair<float, float> range_of(const Planes<3>& values) {
    std::vector<float> sizes;
    const int step = 1 + std::min(values[0].width(), values[0].height()) / 200;
    for (int y = 0; y < values[0].height(); y += step) {
      for (int x = 0; x < values[0].width(); x += step) {
        const float size = std::max(std::abs(values[0].at(x, y)), std::abs(values[1].at(x, y)));
        if (size > 0 && size < kInfinity) sizes.push_back(size);
      }
    }
    if (sizes.empty()) return {1, 1};
    return {quantile(sizes, 0.001F), quantile(sizes, 0.999F)};
  }

  Floats3 for_the_eye(Floats3 v, float least, float most) const {
    const auto encoded = [](Floats3 shown) {
      return each(shown, [](Floats x) { return decode_srgb(x); });
    };
    switch (what) {
      case Pass::kDepth: {
        const Floats far =
            sat(log(min(v.x, kFarAway) / least) / std::max(std::log(most / least), 1e-6F));
        return encoded(splat(select(is_finite(v.x), 1 - 0.9F * far, 0)));
      }
      case Pass::kNormal:
        return select(dot(v, v) > 0, encoded(v * 0.5F + grey(0.5F)), Vec3{});
      case Pass::kPosition:
        return select(dot(v, v) > 0,
                      encoded(each(v + grey(0.01F), [](Floats x) { return fract(x); })), Vec3{});
      case Pass::kMotion:
        return encoded(each(v * (0.5F / most) + grey(0.5F), [](Floats x) { return sat(x); }));
      case Pass::kId: {  // Multiples of irrational numbers keep neighbouring ids apart.
        const Floats3 hue =
            each(v * Vec3{0.618034F, 0.414214F, 0.732051F}, [](Floats x) { return fract(x); });
        return select(v.x == 0, Vec3{}, encoded(hue * 0.8F + grey(0.2F)));
      }
      case Pass::kAlpha:
        break;
    }
    return v;
  }

  void apply(Frame& frame) const {
    const Planes<3> pass = values(frame);
    const bool scaled = !raw && (what == Pass::kDepth || what == Pass::kMotion);
    const std::pair<float, float> range = scaled ? range_of(pass) : std::pair{1.0F, 1.0F};
    const Planes<3> shown = compute_planes(frame.bounds(), [&](int x, int y) {
      const Floats3 v = load3(pass, x, y);
      const float otherwise = raw && what == Pass::kDepth ? 1e10F : 0;
      return each(raw ? v : for_the_eye(v, range.first, range.second),
                  [&](Floats value) { return select(is_finite(value), value, otherwise); });
    });
    frame.set_color({shown[0], shown[1], shown[2], Plane(pass[0].width(), pass[0].height(), 1)});
    frame.mark_linear();
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Show)

#include "lib/scene/resample.h"

#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN

namespace {

/// `read(tap)` gives its value, and `weight(plane, tap)` its weight.
template <class Read, class Weight>
SSFX_INLINE Floats filtered(const Resampler::Taps& taps, const Read& read, const Weight& weight) {
  Floats sharp = 0;
  Floats soft = 0;
  Floats low = kInfinity;
  Floats high = -kInfinity;
  for (int tap = 0; tap < taps.places.height(); ++tap) {
    const Floats value = read(tap);
    sharp += value * weight(taps.sharp, tap);
    soft += value * weight(taps.soft, tap);
    low = min(low, value);
    high = max(high, value);
  }
  const Floats most = max(low, 0) / 2;
  return clamp(soft + clamp(sharp - soft, -most, most), low, high);
}

}  // namespace

Plane resampled(const Plane& source, const Resampler::Taps& across, const Resampler::Taps& down) {
  if (source.is_uniform()) return {across.places.width(), down.places.width(), source.at(0, 0)};
  Plane result(across.places.width(), down.places.width());
  for_each_strip(
      result.height(), 8, [&](int top, int bottom) __attribute__((flatten)) {
        Plane line(source.width(), 1);
        std::vector<const float*> rows(down.places.height());
        for (int y = top; y < bottom; ++y) {
          for (int tap = 0; tap < down.places.height(); ++tap)
            rows[tap] = source.row(static_cast<int>(down.places.at(y, tap)));
          for (int x = 0; x < source.width(); x += kLanes) {
            store(filtered(
                      down, [&](int tap) { return load(rows[tap] + x); },
                      [&](const Plane& of, int tap) { return of.at(y, tap); }),
                  line.row(0) + x);
          }
          for (int x = 0; x < result.width(); x += kLanes) {
            store(filtered(
                      across,
                      [&](int tap) {
                        return gather(line.row(0), to_index(load(across.places, x, tap)));
                      },
                      [&](const Plane& of, int tap) { return load(of, x, tap); }),
                  result.row(y) + x);
          }
        }
      });
  return result;
}

SSFX_SIMD_END

SSFX_EXPORT(Plane, resampled,
            (const Plane& source, const Resampler::Taps& across, const Resampler::Taps& down),
            (source, across, down))

#if HWY_ONCE
namespace ssfx {

Resampler::Taps::Taps(int from, int count, int to, int new_count, float scale, float offset) {
  const double width = std::max(1.0, 1.0 / scale);
  const int taps = static_cast<int>(std::ceil(4 * width));
  places = Plane(new_count, taps);
  sharp = Plane(new_count, taps);
  soft = Plane(new_count, taps);
  for (int i = 0; i < new_count; ++i) {
    const double centre = (to + i + 0.5 - offset) / scale - from - 0.5;
    const double first = std::floor(centre - 2 * width) + 1;
    Vec2 total;
    for (int tap = 0; tap < taps; ++tap) {
      const auto d = static_cast<float>(std::abs(first + tap - centre) / width);
      places.at(i, tap) = static_cast<float>(std::clamp(first + tap, 0.0, count - 1.0));
      total.x += sharp.at(i, tap) =
          d < 1 ? 1 + d * d * (1.5F * d - 2.5F) : 0.5F * square(2 - std::min(d, 2.0F)) * (1 - d);
      total.y += soft.at(i, tap) = std::max(1 - d, 0.0F);
    }
    for (int tap = 0; tap < taps; ++tap) {
      sharp.at(i, tap) /= total.x;
      soft.at(i, tap) /= total.y;
    }
  }
  for (const Plane& plane : {places, sharp, soft}) plane.extend_rows();
}

Resampler::Resampler(Box from, Box to, Vec2 scale, Vec2 offset)
    : across_(from.x, from.width, to.x, to.width, scale.x, offset.x),
      down_(from.y, from.height, to.y, to.height, scale.y, offset.y) {}

Plane Resampler::operator()(const Plane& source) const { return resampled(source, across_, down_); }

}  // namespace ssfx
#endif

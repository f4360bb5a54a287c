#include "filters/color/color_ops.h"

#include "filters/kernels/sampling.h"
#include "lib/simd/records.h"

SSFX_SIMD_BEGIN
namespace {

template <class Function>
SSFX_INLINE void change_channel(RgbRun run, int channel, const Function& function) {
  float* values = run.channels[channel];
  for (int x = 0; x < run.count; x += kLanes) store(function(load(values + x)), values + x);
}

template <class Function>
SSFX_INLINE void change_rgb(RgbRun run, const Function& function) {
  const auto [red, green, blue] = run.channels;
  for (int x = 0; x < run.count; x += kLanes) {
    const Floats3 c = function(Floats3{load(red + x), load(green + x), load(blue + x)});
    store(c.x, red + x);
    store(c.y, green + x);
    store(c.z, blue + x);
  }
}

void run_op(color_op::Scale op, RgbRun run) {
  change_rgb(run, [&](Floats3 c) {
    return each(c * op.scale + op.offset, [&](Floats v) { return clamp(v, op.low, op.high); });
  });
}

void run_op(color_op::Matrix op, RgbRun run) {
  change_rgb(run, [&](Floats3 c) { return op.matrix * c + op.offset; });
}

[[gnu::flatten]] void run_op(const color_op::Curves& curves, RgbRun run) {
  using Shape = color_op::Curve::Shape;
  for (int channel = 0; channel < 3; ++channel) {
    const color_op::Curve curve = curves[channel];
    const auto with = [&](const auto& shape) {
      change_channel(run, channel, [&](Floats value) {
        const Floats x = curve.mirrored ? abs(value) : value;
        const Floats y =
            select(x > curve.knee, curve.gain * shape(curve.scale * x + curve.shift) + curve.lift,
                   curve.slope * x + curve.intercept);
        return curve.mirrored ? copy_sign(y, value) : y;
      });
    };
    if (curve.shape == Shape::kLog2) {
      with([](Floats x) { return log2(max(x, std::numeric_limits<float>::min())); });
    } else if (curve.shape == Shape::kExp2) {
      with([](Floats x) { return exp2(x); });
    } else {
      with([&](Floats x) { return pow(x, curve.power); });
    }
  }
}

/// The entry before each value, and how far the value lies toward the next.
struct Place {
  Ints entry;
  Floats phase;
};

SSFX_INLINE Place even_place(Floats x, int length) {
  const Floats place = held(x * static_cast<float>(length - 1), length - 1);
  const Ints entry = hn::Min(to_index(place), ints(length - 2));
  return {entry, place - to_floats(entry)};
}

/// A half is the high bits of a float, and the rest are the phase. The smallest are evenly spaced.
SSFX_INLINE Place half_place(Floats x) {
  constexpr int kDropped = 13;
  const Floats size = held(abs(x), 65504);
  const Ints bits = hn::BitCast(kIntTag, size.raw) - ints((127 - 15) << 23);
  const Floats entry = to_floats(hn::ShiftRight<kDropped>(bits));
  const Floats phase =
      to_floats(hn::And(bits, ints((1 << kDropped) - 1))) * (1.0F / (1 << kDropped));
  const Bools small = size < 0x1p-14F;
  const Floats steps = size * 0x1p24F;
  return {to_index(select(small, steps, entry)) + to_index(select(x < 0, 0x8000, 0)),
          select(small, fract(steps), phase)};
}

[[gnu::flatten]] void run_op(const color_op::Tables& tables, RgbRun run) {
  for (int channel = 0; channel < 3; ++channel) {
    const float* entries = tables.entries[channel % tables.entries.size()].data();
    change_channel(run, channel, [&, length = tables.length, by_half = tables.by_half](Floats x) {
      const Place place = by_half ? half_place(x) : even_place(x, length);
      const Floats2 entry = Records(place.entry + place.entry).two(entries);
      return entry.x + entry.y * place.phase;
    });
  }
}

/// Walks from a cell's first corner to its last, along the axes in the order of their phases
/// (Kasson and others 1995, "Performing color space conversions with three-dimensional linear
/// interpolation").
SSFX_INLINE Floats3 tetrahedral(const float* entries, Ints first, Floats3 phase, Vec3 steps) {
  const Floats most = greatest(phase);
  const Floats fewest = least(phase);
  const Floats middle = max(min(phase.x, phase.y), min(max(phase.x, phase.y), phase.z));
  const Floats out = select(phase.x == most, steps.x, select(phase.y == most, steps.y, steps.z));
  const Floats in = select(phase.z == fewest, steps.z, select(phase.y == fewest, steps.y, steps.x));
  const int across = static_cast<int>(dot(steps, grey(1)));
  const Records ends(first);
  return ends.three(entries) * (1 - most) +
         Records(first + to_index(out)).three(entries) * (most - middle) +
         Records(first - to_index(in)).three(entries + across) * (middle - fewest) +
         ends.three(entries + across) * fewest;
}

SSFX_INLINE Floats3 trilinear(const float* entries, Ints first, Floats3 phase, int side) {
  const Records cells(first);
  const auto line = [&](const float* from) {
    return lerp(cells.three(from), cells.three(from + 3), phase.x);
  };
  const auto face = [&](const float* from) {
    return lerp(line(from), line(from + 3 * side), phase.y);
  };
  return lerp(face(entries), face(entries + 3 * side * side), phase.z);
}

[[gnu::flatten]] void run_op(const color_op::Cube& cube, RgbRun run) {
  const float* entries = cube.entries.data();
  const int side = cube.side;
  const Vec3 steps = Vec3{1, static_cast<float>(side), static_cast<float>(side * side)} * 3;
  change_rgb(run, [&, is_tetrahedral = cube.tetrahedral](Floats3 c) {
    const Place r = even_place(c.x, side);
    const Place g = even_place(c.y, side);
    const Place b = even_place(c.z, side);
    const Ints first =
        r.entry * ints(3) + g.entry * ints(3 * side) + b.entry * ints(3 * side * side);
    const Floats3 phase{r.phase, g.phase, b.phase};
    return is_tetrahedral ? tetrahedral(entries, first, phase, steps)
                          : trilinear(entries, first, phase, side);
  });
}

void run_op(const color_op::Other& other, RgbRun run) { other(run); }

}  // namespace

void apply_color_ops(std::span<const ColorOp> ops, RgbRun run) {
  for (const ColorOp& op : ops) std::visit([&](const auto& step) { run_op(step, run); }, op);
}

SSFX_SIMD_END

SSFX_EXPORT(void, apply_color_ops, (std::span<const ColorOp> ops, RgbRun run), (ops, run))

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

SSFX_INLINE Floats3 load_rgb(RgbRun run, int x) {
  return {load(run.channels[0] + x), load(run.channels[1] + x), load(run.channels[2] + x)};
}
SSFX_INLINE void store_rgb(Floats3 c, RgbRun run, int x) {
  store(c.x, run.channels[0] + x);
  store(c.y, run.channels[1] + x);
  store(c.z, run.channels[2] + x);
}

template <class Function>
SSFX_INLINE void change_rgb(RgbRun run, const Function& function) {
  for (int x = 0; x < run.count; x += kLanes) store_rgb(function(load_rgb(run, x)), run, x);
}

/// Calls `read(plan(x), x)` for each vector. Several are planned before any is read, so that
/// reading need not wait for a long chain of steps, or for indices to pass through memory.
template <class Plan, class Read>
SSFX_INLINE void in_two_steps(int count, const Plan& plan, const Read& read) {
  constexpr int kPlanned = 8;
  for (int first = 0; first < count; first += kPlanned * kLanes) {
    const int end = std::min(first + kPlanned * kLanes, count);
    decltype(plan(0)) plans[kPlanned];
    auto* next = plans;
    for (int x = first; x < end; x += kLanes) *next++ = plan(x);
    next = plans;
    for (int x = first; x < end; x += kLanes) read(*next++, x);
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
    const auto input = [&](Floats value) { return curve.mirrored ? abs(value) : value; };
    const auto output = [&](Floats value, Floats shaped) {
      const Floats x = input(value);
      const Floats y = select(x > curve.knee, curve.gain * shaped + curve.lift,
                              curve.slope * x + curve.intercept);
      return curve.mirrored ? copy_sign(y, value) : y;
    };
    const auto with = [&](const auto& shape) {
      change_channel(run, channel, [&](Floats value) {
        return output(value, shape(curve.scale * input(value) + curve.shift));
      });
    };
    if (curve.shape == Shape::kLog2) {
      with([](Floats x) { return log2(max(x, std::numeric_limits<float>::min())); });
    } else if (curve.shape == Shape::kExp2) {
      with([](Floats x) { return exp2(x); });
    } else {
      float* values = run.channels[channel];
      in_two_steps(
          run.count,
          [&](int x) {
            const Floats u = curve.scale * input(load(values + x)) + curve.shift;
            return select(u > 0, curve.power * log2(u), -kInfinity);
          },
          [&](Floats exponent, int x) {
            store(output(load(values + x), select(exponent > -kInfinity, exp2(exponent), 0)),
                  values + x);
          });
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
  struct Span {
    Records start;
    Floats phase;
  };
  for (int channel = 0; channel < 3; ++channel) {
    const float* entries = tables.entries[channel % tables.entries.size()].data();
    float* values = run.channels[channel];
    in_two_steps(
        run.count,
        [values, length = tables.length, by_half = tables.by_half](int x) {
          const Place place =
              by_half ? half_place(load(values + x)) : even_place(load(values + x), length);
          return Span{Records(place.entry + place.entry), place.phase};
        },
        [=](const Span& span, int x) {
          const Floats2 entry = span.start.two(entries);
          store(entry.x + entry.y * span.phase, values + x);
        });
  }
}

/// Walks from a cell's first corner to its last, along the axes in the order of their phases
/// (Kasson and others 1995, "Performing color space conversions with three-dimensional linear
/// interpolation").
struct Tetrahedron {
  Records ends, second, third;
  Floats most, middle, fewest;

  SSFX_INLINE static Tetrahedron in(Ints first, Floats3 phase, Vec3 steps) {
    const Floats most = greatest(phase);
    const Floats fewest = least(phase);
    const Floats middle = max(min(phase.x, phase.y), min(max(phase.x, phase.y), phase.z));
    const Floats out = select(phase.x == most, steps.x, select(phase.y == most, steps.y, steps.z));
    const Floats in =
        select(phase.z == fewest, steps.z, select(phase.y == fewest, steps.y, steps.x));
    return {
        Records(first), Records(first + to_index(out)), Records(first - to_index(in)), most, middle,
        fewest};
  }
  /// `across` leads from a cell's first corner to its last.
  SSFX_INLINE Floats3 mean(const float* entries, int across) const {
    return ends.three(entries) * (1 - most) + second.three(entries) * (most - middle) +
           third.three(entries + across) * (middle - fewest) +
           ends.three(entries + across) * fewest;
  }
};

SSFX_INLINE Floats3 trilinear(const float* entries, const Records& cells, Floats3 phase, int side) {
  Floats3 sum = Vec3{};
#pragma GCC unroll 1  // Unrolled, the indices are kept for reuse, and spilled.
  for (int line = 0; line < 4; ++line) {
    const float* from = entries + 3 * side * (line % 2 + line / 2 * side);
    const Floats weight =
        (line % 2 != 0 ? phase.y : 1 - phase.y) * (line / 2 != 0 ? phase.z : 1 - phase.z);
    sum = sum + lerp(cells.three(from), cells.three(from + 3), phase.x) * weight;
  }
  return sum;
}

[[gnu::flatten]] void run_op(const color_op::Cube& cube, RgbRun run) {
  struct Cell {
    Ints first;
    Floats3 phase;
  };
  const float* entries = cube.entries.data();
  const int side = cube.side;
  const Vec3 steps = Vec3{1, static_cast<float>(side), static_cast<float>(side * side)} * 3;
  const auto cell_of = [=](Floats3 c) {
    const Place r = even_place(c.x, side);
    const Place g = even_place(c.y, side);
    const Place b = even_place(c.z, side);
    return Cell{r.entry * ints(3) + g.entry * ints(3 * side) + b.entry * ints(3 * side * side),
                {r.phase, g.phase, b.phase}};
  };
  if (!cube.tetrahedral) {
    return in_two_steps(
        run.count,
        [=](int x) {
          const Cell cell = cell_of(load_rgb(run, x));
          return std::pair(Records(cell.first), cell.phase);
        },
        [=](const auto& cell, int x) {
          store_rgb(trilinear(entries, cell.first, cell.second, side), run, x);
        });
  }
  in_two_steps(
      run.count,
      [=](int x) {
        const Cell cell = cell_of(load_rgb(run, x));
        return Tetrahedron::in(cell.first, cell.phase, steps);
      },
      [=, across = static_cast<int>(dot(steps, grey(1)))](const Tetrahedron& corners, int x) {
        store_rgb(corners.mean(entries, across), run, x);
      });
}

void run_op(const color_op::Other& other, RgbRun run) { other(run); }

}  // namespace

void apply_color_ops(std::span<const ColorOp> ops, RgbRun run) {
  for (const ColorOp& op : ops) std::visit([&](const auto& step) { run_op(step, run); }, op);
}

SSFX_SIMD_END

SSFX_EXPORT(void, apply_color_ops, (std::span<const ColorOp> ops, RgbRun run), (ops, run))

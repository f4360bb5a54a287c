// All that an effect's file includes. An effect is a struct that reads as its maths:
//
//   struct Scan : Effect {
//     static constexpr About kAbout{.name = "scan", .scope = Scope::kSurfaces, ...};
//     const float middle = option.number("depth", 8, kDistance, "The band's middle");
//     Plane depth;
//
//     void prepare(Frame& frame) { depth = frame.depth(); }
//     Rgba shade(const Rgba& c, const At& at) const { ... at.depth(depth) ... }
//   };
//   SSFX_EFFECT(Scan)
//
// Each member that calls `option` declares an option and holds its value for this frame
// (lib/options/options.h). lib/chain/about.h explains `kAbout`. The struct has one of
//
//   Rgba shade(const Rgba& c, const At& at) const   Works pixel by pixel, a vector at a time.
//   void curve_row(Planes<3>& row) const            Maps whole rows of unpremultiplied colour.
//   void apply(Frame& frame)                        Works on the whole frame.
//   std::vector<Frame> advance(frame, history)      Works across frames, with `time_span()`.
//
// and those of these that it needs, which run first and in this order:
//
//   void check() const                    Throws a UsageError if the options do not go together.
//   void fit(Frame& frame)                Grows the data window, or limits `shaded_area`.
//   void prepare(Frame& frame)            Takes passes from the frame, and precomputes.
//   Floats preshade(const At& at) const   The first half of a long `shade`, which takes its result
//                                         as a third argument: short chains overlap better.
//
// The runner applies --mix, --mask and --select, keeps results finite, and shades each fragment of
// a mixed pixel. For that, read passes through `at` (filters/runtime/at.h).
#if defined(SSFX_FILTERS_EFFECT_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_EFFECT_H
#undef SSFX_FILTERS_EFFECT_H
#else
#define SSFX_FILTERS_EFFECT_H
#endif

#include "filters/kernels/shading.h"
#include "filters/runtime/runner_of.h"

/// Defines `make_<Name>`, for the list in filters/catalog.cpp.
#define SSFX_EFFECT(Name)                                 \
  namespace ssfx::HWY_NAMESPACE {                         \
  std::unique_ptr<Runner> make_##Name(Options& options) { \
    return std::make_unique<RunnerOf<Name>>(options);     \
  }                                                       \
  }                                                       \
  SSFX_EXPORT(std::unique_ptr<Runner>, make_##Name, (Options & options), (options))

#endif

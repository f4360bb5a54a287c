// Vector code is written once and compiled for each instruction set; the best one that the CPU has
// is chosen at run time. Highway's macros for that stay here.
//
// The build compiles every source that holds SSFX_SIMD_BEGIN once a target (cmake/simd.cmake). A
// header of vector code is therefore read once a target too, and has a guard that toggles.
#pragma once

/// Opens and closes the namespace whose code is compiled for each target. The pragmas come last,
/// and these two stand in no other macro: GCC 15 drops what follows a target pragma in an
/// expansion.
#define SSFX_SIMD_BEGIN           \
  namespace ssfx::HWY_NAMESPACE { \
  HWY_BEFORE_NAMESPACE();
#define SSFX_SIMD_END \
  }                   \
  HWY_AFTER_NAMESPACE();

/// Vector helpers must inline: a call passes their vectors through memory.
#define SSFX_INLINE [[gnu::always_inline]] inline

/// Keeps its argument in the last of a file's passes only (see each_target.h).
#ifndef SSFX_ONCE
#define SSFX_ONCE(...) __VA_ARGS__
#endif

/// Defines `ssfx::name`, which a header declares, as a call to the best target's `name`.
#define SSFX_EXPORT(result, name, parameters, arguments)                    \
  SSFX_ONCE(namespace ssfx {                                                \
    HWY_EXPORT(name);                                                       \
    result name parameters { return HWY_DYNAMIC_DISPATCH(name) arguments; } \
  })

// The build puts this file in front of every source of vector code. Highway then reads that source
// once for each further instruction set, before the compiler goes on to read it for the plain one.
#pragma once

#define SSFX_ONCE(...)
#include <hwy/foreach_target.h>
#undef SSFX_ONCE
#define SSFX_ONCE(...) __VA_ARGS__

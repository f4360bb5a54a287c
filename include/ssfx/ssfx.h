// All of ssfx. docs/library.md shows it in use.
#pragma once

#include "ssfx/effects.h"
#include "ssfx/error.h"
#include "ssfx/image.h"

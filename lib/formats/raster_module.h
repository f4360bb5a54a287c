#pragma once

#include "lib/formats/raster.h"

namespace ssfx {

/// Loads the OpenImageIO module on first use, from beside this code or from its install folder.
const RasterModule& raster_module();

}  // namespace ssfx

// OpenColorIO reads, joins and optimises a transform. Its own processor takes one pixel at a time,
// so the steps that it arrives at are handed to vector code where there is some for them.
#pragma once

#include <OpenColorIO/OpenColorIO.h>

#include "filters/color/color_ops.h"

namespace ssfx {

namespace ocio = OCIO_NAMESPACE;

/// What the processor does to an opaque pixel. Throws OpenColorIO's exceptions.
std::vector<ColorOp> color_ops_of(const ocio::Processor& processor);

}  // namespace ssfx

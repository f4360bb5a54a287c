// FLIP: the difference that a viewer sees when two pictures are shown in turn. After Andersson and
// others 2020, "FLIP: A Difference Evaluator for Alternating Images", and 2021, "Visualizing Errors
// in Rendered High Dynamic Range Images".
#pragma once

#include "lib/base/plane.h"

namespace ssfx {

/// Each pixel's error, in 0..1, between two pictures in linear Rec.709 that a display shows as
/// they are. `ppd` is the pixels that a degree of the viewer's field spans.
Plane ldr_flip(const Planes<3>& reference, const Planes<3>& test, float ppd);

/// The greatest of those over a range of exposures, each through a tone curve.
Plane hdr_flip(const Planes<3>& reference, const Planes<3>& test, float ppd);

}  // namespace ssfx

// Runs steps on a frame.
#pragma once

#include "lib/chain/step.h"
#include "lib/chain/timing.h"

namespace ssfx {

/// Applies steps, none of them temporal. Those that shade pixels and stand together run fused.
void run_steps(std::span<const Step> steps, Frame& frame, Timing& timing);

/// Gives a temporal step the next frame, or none at the end of the shot. Returns the frames that
/// are finished.
std::vector<Frame> advance(const Step& step, std::optional<Frame> frame, History& history);

TimeSpan time_span(const Step& step, int frame_number);

/// Applies a chain to a frame that has no others around it. Temporal effects leave it as it is.
void run_alone(const Chain& chain, Frame& frame);

}  // namespace ssfx

// What ssfx makes of a frame, and why: all that `ssfx info` says.
#pragma once

#include "lib/chain/effect_type.h"
#include "lib/info/json.h"

namespace ssfx {

/// It works on a copy, so that asking adds no note to the frame.
Json frame_facts(Frame frame, Catalog catalog);
/// Those facts as lines for a person.
std::string facts_text(const Json& facts);

}  // namespace ssfx

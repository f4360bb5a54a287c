#pragma once

#include "lib/chain/effect_type.h"

namespace ssfx {

/// Gives the frame and the remembered colour one data window that holds both of theirs.
inline void share_window(Frame& frame, History& history) {
  check_same_display(frame.name(), frame.screen().display, "the frame before it",
                     history.screen.display);
  frame.extend(history.screen.data);
  for (Plane& plane : history.color)
    plane = reframed(plane, history.screen.data, frame.screen().data, 0);
  history.screen = frame.screen();
}

}  // namespace ssfx

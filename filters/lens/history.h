#pragma once

#include "lib/chain/effect.h"

namespace ssfx {

/// Gives the frame and the remembered colour one data window that holds both of theirs.
inline void share_window(Frame& frame, History& history) {
  const Box ours = frame.screen().display;
  const Box theirs = history.screen.display;
  if (ours != theirs) {
    fail<FrameError>("{}: is {}x{}, but the frames before it are {}x{}", frame.name(), ours.width,
                     ours.height, theirs.width, theirs.height);
  }
  frame.extend(history.screen.data);
  for (Plane& plane : history.color)
    plane = reframed(plane, history.screen.data, frame.screen().data, 0);
  history.screen = frame.screen();
}

}  // namespace ssfx

// A second render that an effect sets into the frame by its depth.
#pragma once

#include "lib/fragments/silhouettes.h"
#include "lib/options/options.h"
#include "lib/scene/frame.h"

namespace ssfx {

/// Its planes lie over the frame's data window, and its colour is in the frame's primaries.
struct Element {
  struct Needs {
    /// Whether it must have colour, and the frame's data window grows to hold it.
    bool whole = false;
    bool normals = false;
    /// Whether its own camera is wanted.
    bool camera = false;
  };
  /// The file that the option `with` names. One that serves a whole shot is read once.
  static std::shared_ptr<const Element> read(const Options& option, const std::string& path,
                                             Frame& frame, Needs needs);

  struct Normals {
    Planes<3> planes;
    Mat3 to_world;
  };
  /// Its normal pass, or else the slope of its depth as `view` sees it.
  Normals normals_seen_by(FunctionRef<View()> view) const;

  Box window;
  /// Outside this it shows nothing.
  Box reach;
  ColorPlanes color;
  /// Its rows are extended.
  Plane depth;
  /// Empty without a normal pass.
  Planes<3> normals;
  std::optional<Camera> camera;
  Fragments fragments;
  /// Null unless it is deep.
  std::shared_ptr<const DeepPixels> samples;
  Strings notes;
  /// Derived normals, in the camera's space: they hold while it moves, until its lens changes.
  std::shared_ptr<Cache> slopes = std::make_shared<Cache>();
};

}  // namespace ssfx

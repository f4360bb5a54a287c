#pragma once

#include <array>
#include <map>
#include <optional>

#include "lib/image/color_tags.h"
#include "lib/options/option_list.h"
#include "lib/passes/conventions.h"

namespace ssfx {

/// What the user says about a frame, over what its file says.
class ReadOptions {
 public:
  /// Bound to this object.
  OptionList options();
  void forget_pass(Role role);
  void forget_input_space();
  void forget_passes_folder();

  /// As "name=value", for a pipe to carry.
  Strings words() const;
  /// Takes those of another process's words that this one was not given itself.
  void inherit(const Strings& words);

  ByRole<std::string> passes;
  std::optional<DepthKind> depth_kind;
  std::optional<std::array<float, 2>> clip;
  std::optional<Space> normal_space;
  std::optional<Axis> up;
  std::optional<Unit> unit;
  std::optional<Falloff> mist_falloff;
  std::optional<MotionKind> motion_kind;
  std::optional<ColorEncoding> input_space;
  std::optional<float> fov, fps, pixel_aspect, motion_scale;
  std::string eye, camera_file, passes_folder;
  /// Frames are made so many times smaller as they are read.
  int proxy = 1;
  bool raw_edges = false;
  /// Whether `depth_kind` and `normal_space` are a program's standing terms, and no user's choice.
  bool are_defaults = false;
  /// About options that were given and overridden.
  Strings notes;

 private:
  void set_pass(const std::string& value);

  /// By name; a pass by "pass=ROLE".
  std::map<std::string, std::string> given_;
};

}  // namespace ssfx

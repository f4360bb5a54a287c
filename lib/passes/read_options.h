#pragma once

#include <array>
#include <map>
#include <optional>

#include "lib/options/option_list.h"
#include "lib/passes/conventions.h"

namespace ssfx {

/// What the user says about a frame, over what its file says.
class ReadOptions {
 public:
  /// Bound to this object.
  OptionList options();
  void forget_pass(Role role);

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
  std::optional<float> fov, fps;
  std::string eye, camera_file;
  bool raw_edges = false;

 private:
  void set_pass(const std::string& value);

  /// By name; a pass by "pass=ROLE".
  std::map<std::string, std::string> given_;
};

}  // namespace ssfx

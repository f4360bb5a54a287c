// Chooses the channels that play each role.
#pragma once

#include "lib/passes/cryptomatte.h"
#include "lib/passes/layers.h"
#include "lib/passes/renderers.h"

namespace ssfx {

struct Binding {
  /// Empty if nothing plays the role, or if there are `rivals`.
  std::vector<ChannelRef> channels;
  std::optional<ChannelRef> alpha;
  std::string layer, owner;
  bool luminance_chroma = false;
  /// Why these channels, for `info`.
  std::string why;
  /// What the layer's name implies about its encoding.
  PassName convention;
  /// The layers that have an equal claim.
  Strings rivals;

  explicit operator bool() const { return !channels.empty(); }
  /// With alpha last.
  std::vector<ChannelRef> all_channels() const;
};

/// Finds passes in one view of a file.
class Binder {
 public:
  /// An empty `eye` is the file's main view. Throws a FrameError for one that the file lacks.
  Binder(const ImageFile& file, const std::string& eye);

  const std::string& eye() const { return eye_; }
  Strings layer_names() const;

  /// By the names in the table. Other roles prefer the view layer that the colour is in.
  Binding by_role(Role role, const Binding& color = {}) const;
  /// A layer, a part or a list of channels. Empty if there is none of that name.
  Binding by_name(const std::string& name, Role role) const;
  /// For a file that holds one pass, under whatever name.
  Binding only_pass(Role role) const;
  /// The X, Y, Z layers that could be normals or positions.
  std::vector<Binding> vectors() const;
  /// The layer of one channel whose name says nothing.
  Binding unnamed_scalar(Role role) const;

 private:
  std::optional<ChannelRef> find_channel(const std::string& name) const;

  const ImageFile& file_;
  std::string eye_;
  std::vector<Layer> layers_;
  std::vector<Cryptomatte> cryptomattes_;
};

}  // namespace ssfx

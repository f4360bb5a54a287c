#pragma once

#include "lib/base/function_ref.h"
#include "lib/camera/camera.h"
#include "lib/formats/image_reader.h"
#include "lib/image/color_space.h"
#include "lib/passes/binding.h"
#include "lib/passes/read_options.h"

namespace ssfx {

/// A file with its channels bound to roles: what is where, but not yet what the numbers mean.
///
/// What the file alone could not tell later (a pass from another file, alpha before an effect
/// changed it) is kept in carried parts, which move with the pixels and travel down pipes.
class Channels {
 public:
  Channels(ImageFile image, ReadOptions options, int frame_number);

  ImageFile file;
  ReadOptions overrides;
  /// The same before passes from other files were taken in: for reading the frames around.
  ReadOptions as_read;
  /// The view that is bound; empty in a file of one.
  std::string eye;

  const Binding& binding(Role role) const { return bindings_[role]; }
  bool has(Role role) const { return static_cast<bool>(bindings_[role]); }
  /// Whether anything plays the role, or several things could.
  bool offers(Role role) const { return has(role) || !bindings_[role].rivals.empty(); }
  /// Throws a FrameError that says what to supply if nothing plays the role, or several could.
  const Binding& require(Role role) const;
  /// For an error about a missing pass: what --passes would find, or did not.
  std::string hint_for(Role role) const;
  void bind(Role role, Binding binding) { bindings_[role] = std::move(binding); }

  /// The colour's part; without colour, the first pass's.
  Part& main_part() { return file.parts[main_part_]; }
  const Part& main_part() const { return file.parts[main_part_]; }
  Screen screen() const;
  /// Who wrote the file that the pass came from.
  const Renderer& renderer(Role role = Role::kColor) const;

  /// A channel over the main part's window. It may be the file's own pixels: do not write to it.
  Plane plane(const ChannelRef& channel, float fill = 0);
  std::vector<Plane> planes(Role role, float fill = 0);
  /// The same to write to, and then to hand to `replace`. It is copied if anything else holds it.
  Plane plane_to_edit(const ChannelRef& channel);
  /// The alpha that the renderer wrote with a pass. Empty if there is none, or it is all one value.
  Plane original_alpha(Role role);
  /// Changes each such alpha, for an effect that overwrites the passes.
  void edit_original_alphas(FunctionRef<void(Plane&)> edit);
  /// Gives a channel new pixels over the main part's window. It keeps those that lie outside.
  void replace(const ChannelRef& channel, const Plane& plane);
  /// The same for a pass of whole numbers, which floats could not tell apart. Others are rounded.
  Samples ids(Role role);

  /// What the user, the pass's name or its renderer says, before the data is asked.
  MotionKind stated_motion_kind() const;
  /// Takes the colour's alpha for depth if it holds distances, and nothing else does.
  void look_for_depth_in_alpha();
  /// Whether any role has the channel.
  bool is_bound(const ChannelRef& channel) const;
  void set_pixel_aspect(float aspect);

  struct Source {
    std::vector<Plane> planes;
    Plane alpha;

    /// For an effect that changes the colour while it reads this.
    Source copied() const;
  };
  /// A SOURCE of the command line: a layer, a part, channels, FILE or FILE:LAYER. Paths are
  /// relative to `folder`. Colour comes linear, in the frame's primaries. The planes may be the
  /// file's own pixels, and change with the colour.
  Source source(const std::string& name, const std::string& folder, Content content);

 private:
  struct Found {
    /// Set if it is in another file.
    std::optional<ImageFile> other;
    Binding binding;
  };
  Found find(const std::string& name, const std::string& folder, Role role, Content content,
             const std::optional<ColorEncoding>& encoding = {});
  void bind_role(Role role);
  void bind_by_values();
  void bind_pass_files();
  void adopt_color(ImageFile& other, const Binding& theirs);
  /// Makes planes of colour from `from` linear, in the primaries of this file.
  void convert_color(Source& source, const ImageFile& from, const Part& part);
  void note_guesses();
  /// Copies the binding's channels into the part called `kCarriedPrefix + label`.
  void carry(const std::string& label, ImageFile& from, const Binding& binding);
  Binding carried(const std::string& label, Role role) const;

  ByRole<Binding> bindings_;
  size_t main_part_ = 0;
  int frame_number_;
  bool alpha_was_checked_ = false;
};

}  // namespace ssfx

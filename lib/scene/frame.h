#pragma once

#include "lib/image/deep.h"
#include "lib/passes/remap.h"
#include "lib/scene/scene.h"

namespace ssfx {

/// Where a frame stands in its shot. It holds whichever frames are selected, and down a pipe.
struct FramePlace {
  int number = 1;
  /// Its position among the shot's frames, and the number of the first of those.
  int index = 0, first_number = 1;
  bool lone = true;
  /// Whether another frame follows it in this run.
  bool more = false;
  /// The name of its file, without the folder.
  std::string file_name;
  /// The files of the frames on either side, if there are any.
  std::string previous_path, next_path;
};

/// One picture with its scene, as effects see it whatever wrote it. It is used by one thread at a
/// time; the effects spread its rows over the rest.
class Frame : public Scene {
 public:
  Frame(ImageFile file, ReadOptions overrides, FramePlace where);

  FramePlace place;
  /// Whether the colour is known to be free of NaN and infinity.
  bool mended = false;
  /// Whether something has been set into it that its Cryptomatte does not know.
  bool has_inserts = false;

  const std::string& name() const { return channels().file.name; }
  /// The data window's size, at the origin.
  Box bounds() const { return {0, 0, screen().data.width, screen().data.height}; }
  float fps() const;
  /// Seconds since frame 0.
  float seconds() const { return static_cast<float>(place.number) / fps(); }

  bool has_color() const { return color_[0] || channels().offers(Role::kColor); }
  bool has_alpha();
  const ColorSpace& color_space() const { return color_space_; }
  const ColorEncoding& color_encoding() const { return tags_.encoding; }
  bool states_color_space() const { return tags_.stated; }
  /// Whether the colour that effects see is encoded for a display, and no longer linear.
  bool is_encoded() const { return tags_.encoded; }
  /// Says so, here and in the file's tags. `display` is unset for one that has no interop ID.
  void mark_encoded(const std::optional<ColorEncoding>& display);
  /// Says that the colour has been replaced by linear values.
  void mark_linear();
  /// Premultiplied and linear. Alpha is 1 where the file has none.
  const ColorPlanes& color();
  ColorPlanes& edit_color();
  void set_color(ColorPlanes color);
  /// Replaces NaN and infinite colour, once, with a note.
  void mend_color();
  /// The albedo pass as a surface's own colour, not premultiplied; without one, the colour's.
  Planes<3> albedo();

  /// A SOURCE of the command line (see Channels::source), with the colour as it is now.
  Channels::Source source(const std::string& name, const std::string& folder, Content content);

  /// Gives the frame new colour, and moves every other channel by nearest sample. `window` maps
  /// each window of the file to its new self.
  void remap(ColorPlanes color, FunctionRef<Box(Box)> window, SourceRow sources);
  /// A deep frame's samples, with planar depth; null for any other. Their colour is as effects last
  /// left it, and lib/fragments brings it up to date.
  const std::shared_ptr<const DeepPixels>& deep_pixels();
  /// With null, the frame is flat from now on.
  void set_deep_pixels(std::shared_ptr<const DeepPixels> pixels) {
    deep_pixels_ = std::move(pixels);
  }

  /// Says that pixels are square from now on, whatever the user said of the input.
  void set_square_pixels();
  /// Grows the data window to hold `box`, with nothing in the new pixels.
  void extend(Box box);

  /// The file, with all that was done to the colour written into its channels.
  ImageFile& file();

 private:
  void load_color();
  void commit_color();

  ColorTags tags_;
  ColorSpace color_space_;
  ColorPlanes color_;
  std::optional<std::shared_ptr<const DeepPixels>> deep_pixels_;
  bool color_changed_ = false;
};

}  // namespace ssfx

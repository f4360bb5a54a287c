// A frame in memory: read or made, changed by effects, written, and compared.
#pragma once

#include <array>
#include <memory>

#include "ssfx/effect_call.h"

namespace ssfx {

/// A program's own pixels, row by row from the top. They are copied.
struct Buffers {
  int width = 0, height = 0;
  /// Four floats a pixel: linear, premultiplied.
  const float* rgba = nullptr;
  /// Optional. One float a pixel: planar, with infinity for the background.
  const float* depth = nullptr;
  /// Optional. Three floats a pixel, in the world.
  const float* normals = nullptr;
};

/// A perspective camera in a right-handed world.
struct Viewpoint {
  std::array<double, 3> position{}, forward{0, 0, -1}, up{0, 1, 0};
  /// Horizontal, in degrees.
  double fov = 40;
};

/// The limits of `ssfx diff`.
struct Tolerance {
  /// A pixel differs if any channel does by more than this.
  double tolerance = 1e-6;
  /// The share of pixels that may differ.
  double fail_percent = 0;
  std::optional<double> hard_fail{}, min_psnr{};
  /// Channels, layers or parts. Empty for all.
  std::vector<std::string> channels{};
  /// Whether to measure the colour's mean FLIP error, and the most that passes.
  bool flip = false;
  std::optional<double> max_flip{};
  /// Pixels for each degree of the viewer's field.
  double ppd = 67;
  /// Passes colours that differ only by Monte Carlo noise. With this or `max_flip`, `tolerance` and
  /// `fail_percent` hold only if either is not its default.
  bool noise = false;
  /// Compares over the display window, with zero outside a data window.
  bool ignore_windows = false;
};

struct LayerComparison {
  std::string name;
  bool equal = true;
  /// In dB, by the layer's own peak. Unset for ids and Cryptomatte.
  std::optional<double> psnr{};
};

struct Comparison {
  bool passed = false;
  /// Why not, in one line.
  std::string message;
  double max_error = 0, mean_error = 0, rms_error = 0;
  /// Of the worst layer, in dB; infinite if the two are equal.
  double psnr = 0;
  std::string worst_layer{};
  std::vector<LayerComparison> layers{};
  /// Set if it was asked for.
  std::optional<double> flip{};
  /// Left, top, width and height of where more than noise has changed, if it has.
  std::optional<std::array<int, 4>> changed_box{};
};

/// A frame with all its passes and metadata. Functions throw the errors of ssfx/error.h, and print
/// nothing. Images may be used on different threads at once, each by one thread at a time.
class SSFX_API Image {
 public:
  /// Any format that ssfx reads. `flags` are the command line's options for reading, such as
  /// `pass`, `camera` and `depth-kind`.
  static Image read(const std::string& path, const Flags& flags = {});
  static Image from_buffers(const Buffers& buffers, const Flags& flags = {});

  Image(Image&& other) noexcept;
  Image& operator=(Image&& other) noexcept;
  ~Image();

  /// Of the data window.
  int width() const;
  int height() const;
  /// Over the data window, laid out as in `Buffers`.
  std::vector<float> rgba() const;
  std::vector<float> depth() const;
  /// What the command line would print about it, short of an error.
  std::vector<std::string> notes() const;
  /// What ssfx found in it, and why, as `ssfx info` prints it with and without `--json`.
  std::string info() const;
  std::string info_json() const;

  Image& set_camera(const Viewpoint& camera);
  /// Keyframes, noise and time go by it. It starts as the number in the file's name, or 1.
  Image& set_frame_number(int number);

  /// Effects that are given together run fused where they can. After a UsageError the image is as
  /// it was; after any other, it may have had the effects before the one that failed.
  Image& apply(const EffectCall& effect);
  Image& apply(std::initializer_list<EffectCall> effects);
  Image& apply(const std::vector<EffectCall>& effects);
  /// The text of a chain file: "fog --density 0.03 tonemap".
  Image& apply_chain(const std::string& text);
  /// A chain file, or a look by its name. One that holds reading options must be the first thing
  /// that is done to the image, which is then read again.
  Image& apply_chain_file(const std::string& path);
  /// The same with values for their parameters, as `--set` gives: `{{"focus", "6"}}`.
  Image& apply_chain(const std::string& text, const Flags& parameters);
  Image& apply_chain_file(const std::string& path, const Flags& parameters);

  /// In the format of the path's extension. `flags` are `type`, `compression` and `keep`.
  void write(const std::string& path, const Flags& flags = {}) const;
  /// Compares what `write` would write to `golden` with what is there.
  Comparison compare_with(const std::string& golden, const Tolerance& tolerance = {},
                          const Flags& flags = {}) const;

 private:
  friend class Film;
  struct State;
  explicit Image(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

/// An .mp4, .mov, .webm or .gif file, written through the ffmpeg on the PATH. The first image sets
/// its size and frame rate. Nothing has its name until `finish` returns.
class SSFX_API Film {
 public:
  explicit Film(const std::string& path);
  Film(Film&& other) noexcept;
  Film& operator=(Film&& other) noexcept;
  ~Film();

  Film& add(const Image& image);
  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct LookInfo {
  std::string name, path, description;
  /// Names, and their defaults.
  Flags parameters;
};

/// The looks that `apply_chain_file` finds by name, as `ssfx looks` lists them.
SSFX_API std::vector<LookInfo> looks();

/// Checks the text of a chain file without running it, and returns its effects with their options.
SSFX_API std::vector<std::string> check_chain(const std::string& text);

/// Compares two files, as `ssfx diff` does.
SSFX_API Comparison compare(const std::string& expected, const std::string& actual,
                            const Tolerance& tolerance = {});

}  // namespace ssfx

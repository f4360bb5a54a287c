#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "lib/base/function_ref.h"
#include "lib/options/option_spec.h"
#include "lib/options/option_values.h"

namespace ssfx {

/// What a step has loaded (a ramp, a LUT, a shadow map), kept for its later frames.
class Cache {
 public:
  template <class Load>
  auto get(const std::string& key, const Load& load, size_t most) {
    using Value = decltype(load());
    return std::static_pointer_cast<const Value>(item(
        key, [&]() -> Item { return std::make_shared<Value>(load()); }, most));
  }

 private:
  using Item = std::shared_ptr<const void>;
  Item item(const std::string& key, FunctionRef<Item()> load, size_t most);

  std::mutex mutex_;
  /// The most recently used is last.
  std::vector<std::pair<std::string, Item>> items_;
};

/// One effect's options as they were written.
struct Arguments {
  /// Names without dashes, and values. A flag has none.
  std::vector<std::pair<std::string, std::string>> words;
  /// What paths are relative to.
  std::string folder;
  std::shared_ptr<Cache> cache = std::make_shared<Cache>();
};

/// A number, or a pass or file that holds one for each pixel.
struct NumberOrSource {
  float number = 0;
  /// Empty if it is a number.
  std::string source;
};

/// At most one of the two.
struct ColorOrFile {
  std::optional<Vec3> color;
  std::string file;
};

struct Light {
  /// The direction toward it, or its place.
  Vec3 where;
  Vec3 color;
};

/// What options' values depend on.
struct FrameContext {
  int number = 1;
  Mat3 from_rec709;
  /// Defaults in scene units are declared for metres, and follow this.
  float units_per_metre = 1;
  /// Lengths in pixels are given for the full size, and follow this in a proxy.
  float pixel_scale = 1;
  /// The display window's size. Without a frame, any point lies in it.
  Vec2 size{1e6F, 1e6F};
};

/// Each call declares an option and returns its value at one frame, so that an option's name,
/// default, range and help stand in one place: the member that holds it. A wrong value throws a
/// UsageError.
class Options {
 public:
  using Text = std::string_view;

  explicit Options(Arguments arguments = {}, const FrameContext& frame = {})
      : arguments_(std::move(arguments)), frame_(frame) {}

  bool flag(Text name, Text help);
  float number(Text name, float fallback, Range range, Text help);
  std::optional<float> number(Text name, Range range, Text help);
  /// A number that may be left out: the option alone then stands for `bare`.
  std::optional<float> level(Text name, float bare, Range range, Text help);
  int integer(Text name, int fallback, Range range, Text help);
  Vec3 color(Text name, Vec3 fallback, Text help, Range range = kFactor);
  std::optional<Vec3> color(Text name, Text help);
  /// Of unit length.
  std::optional<Vec3> direction(Text name, Text help);
  /// As many as `form` has items. Empty if they are not given and have no default.
  std::vector<float> numbers(Text name, Text form, Range range, Text help,
                             std::vector<float> fallback = {});
  /// A point on the screen, in 0..1 of the display window. It may be written in pixels.
  std::optional<Vec2> point(Text name, std::optional<Vec2> fallback, Text help);
  std::vector<Light> lights(Text name, Text help);

  /// The first of `names` is the default.
  template <class Enum>
  Enum choice(Text name, Text names, Text help) {
    return static_cast<Enum>(choice_index(name, names, help));
  }
  /// A bit for each of `names` that is given.
  unsigned choices(Text name, Text names, Text help);

  /// The path for this frame, or nothing.
  std::string file(Text name, Text help, Text form = "FILE");
  Strings files(Text name, Text help);
  std::string source(Text name, Text help);
  NumberOrSource number_or_source(Text name, float fallback, Range range, Text help);
  ColorOrFile color_or_file(Text name, Text help);
  std::string text(Text name, Text help);

  bool given(Text name) const { return !values_of(name).empty(); }
  bool is_keyframed(Text name) const;
  /// Whether a file option names a file for each frame.
  bool is_sequence(Text name) const;
  /// Throws a UsageError if both are given.
  void exclude(Text name, Text other) const;
  /// Throws a UsageError if `name` is given without `other`.
  void depend(Text name, Text other) const;
  /// Declares that the options in `names`, separated by '|', count only if `applies`. Those that
  /// are given in vain get a note, which says that they are used only `when`.
  void only(Text names, bool applies, Text when);
  const Strings& notes() const { return notes_; }

  float pixel_scale() const { return frame_.pixel_scale; }
  /// The last value, before any folder or frame number is put into it.
  std::string as_written(Text name) const { return given(name) ? values_of(name).back() : ""; }
  const std::string& folder() const { return arguments_.folder; }
  const std::vector<OptionSpec>& specs() const { return specs_; }

  /// What `load` returns, called once for all the frames that ask with the same key. No more
  /// than `most` are kept: a sequence of files would otherwise fill memory.
  template <class Load>
  auto cached(const std::string& key, const Load& load, size_t most = 8) const {
    return arguments_.cache->get(key, load, most);
  }

 private:
  Strings values_of(Text name) const;
  Strings declare(OptionSpec spec);
  std::vector<float> declare_numbers(OptionSpec spec);
  int choice_index(Text name, Text names, Text help);
  std::string path_of(const std::string& value) const;
  std::string without_pixels(Text name, const std::string& point) const;

  Arguments arguments_;
  FrameContext frame_;
  Strings notes_;
  std::vector<OptionSpec> specs_;
};

}  // namespace ssfx

#include "filters/effect.h"
#include "filters/kernels/stroke.h"
#include "filters/lines/object_map.h"

SSFX_SIMD_BEGIN

struct Outline : Effect {
  static constexpr About kAbout{
      .name = "outline",
      .scope = Scope::kSurfaces,
      .summary = "A cartoon outline around each object",
      .needs = "depth",
      .example = "--width 2",
      .details =
          "It gives the ink line of cel shading, like the inverted hull of a game engine. The line "
          "is drawn just outside the silhouette, and nearer objects hide it. It is anti-aliased as "
          "smoothly as the render's own edges. With `--source object` or `--select`, fur and "
          "leaves get "
          "one contour.",
      .selecting = Selecting::kOwnWay};
  enum class Source : uint8_t { kDepth, kObject };
  static constexpr float kWidest = 100;
  const float width = option.number("width", 2, {0, kWidest, "pixels"}, "The line's width");
  const Vec3 color = option.color("color", grey(0), "The line's colour");
  const bool scales = option.flag("scale-with-distance", "Thins the line as things recede");
  const std::optional<float> distance =
      option.number("distance", kExtent,
                    "With --scale-with-distance, the depth at which the line is --width wide "
                    "(default: 5 metres)");
  const bool only = only_option(option);

  const Source source = option.choice<Source>(
      "source", "depth|object", "Draws at steps in depth, or around each Cryptomatte object");

  Plane mask;
  bool by_contour = false;

  void check() const {
    option.only("distance", scales, "with --scale-with-distance");
    option.only("color", !only, "without --only");
  }

  float width_at(float depth, const Frame& frame) const {
    const float full_at = distance.value_or(5 / frame.metres_per_unit());
    return scales ? std::min(width * std::min(full_at / depth, 4.0F), kWidest) : width;
  }

  Plane along_depth_steps(Frame& frame, const Fragments& found) const {
    const Plane& depth = frame.depth();
    const Fragments raw =
        found.empty() ? find_fragments(frame, frame.bounds(), {}, true) : Fragments{};
    std::vector<std::vector<Dot>> dots(depth.height());
    for_each_mixed(found.empty() ? raw : found, [&](const MixedPixel& pixel) {
      const float near = pixel.depth(depth, 0);
      float share = pixel.share(0);
      int k = 1;
      for (; k < pixel.count() && pixel.depth(depth, k) < 1.01F * near; ++k)
        share += pixel.share(k);
      // What is hidden makes no edge, and nor does one sample that strays from its surface.
      if (share == 0 || k == pixel.count() || (!pixel.run.is_guessed && share > 0.999F) ||
          is_speck(depth, pixel))
        return;
      const float wide = width_at(near, frame);
      // Halfway to the surface behind, so that the line keeps off the one that it belongs to.
      const float halfway = 2 / (1 / near + 1 / pixel.depth(depth, k));
      // A trace of the surface does not prove that its edge runs through the pixel.
      const float edge = share - 1 - saturate(1 - 6 * share);
      dots[pixel.y].push_back({pixel.x, std::max(wide, 1.0F) + edge, std::min(wide, 1.0F),
                               std::min(halfway, 1.15F * near)});
    });
    return draw_dots(dots, frame.bounds(), frame.measured_screen().pixel_aspect, depth);
  }

  /// Whether a step is no greater than the noise of the depth around it. A renderer that jitters
  /// its depth samples makes such steps all over a grazing floor.
  static bool is_speck(const Plane& depth, const MixedPixel& pixel) {
    const float near = 1 / pixel.depth(depth, 0);
    const float far = 1 / pixel.depth(depth, pixel.count() - 1);
    if (near > 3 * far) return false;
    const auto at = [&](int dx, int dy) { return 1 / depth.clamped(pixel.x + dx, pixel.y + dy); };
    // Jitter moves a sample's depth by as much as the surface slopes in a pixel.
    Vec2 slope;
    for (int i = -3; i <= 3; ++i)
      slope = slope + Vec2{at(3, i) - at(-3, i), at(i, 3) - at(i, -3)} * (1.0F / 42);
    const float most = std::max(2 * (near - far), 3 * length(slope));

    int rough = 0;
    for (int i = 0; i < 49; ++i) {
      const auto [x, y] = std::array{i % 7 - 3, i / 7 - 3};
      const float bend = std::max(std::abs(at(x - 1, y) + at(x + 1, y) - 2 * at(x, y)),
                                  std::abs(at(x, y - 1) + at(x, y + 1) - 2 * at(x, y)));
      rough += bend > (near - far) / 16 && bend < most ? 1 : 0;
    }
    return rough > 32;
  }

  Plane along_contours(Frame& frame) const {
    const bool by_object = source == Source::kObject;
    const ObjectMap map =
        by_object ? ObjectMap::of_objects(frame) : ObjectMap::of_selection(selection->coverage());
    const Plane depth = map.depth ? map.depth : scales ? frame.depth() : Plane();
    const Plane chosen = selection && by_object
                             ? ObjectMap::of_selection(selection->coverage()).labels
                         : selection ? map.labels
                                     : Plane();
    std::vector<std::vector<Dot>> dots(frame.bounds().height);
    for_each_row(frame.bounds().height, [&](int y) {
      for (int x = 0; x < frame.bounds().width; ++x) {
        const ptrdiff_t other = map.other_object(x, y);
        if (other == 0 || (chosen && chosen.at(x, y) == 0)) continue;
        const float z = depth ? depth.at(x, y) : 1;
        // Of two objects that meet, the nearer one draws; at one depth, either, but always the
        // same.
        const float gap = depth ? (depth.row(y) + x)[other] / z : 1;
        const bool draws =
            (chosen && (chosen.row(y) + x)[other] == 0) || gap > 1.03F ||
            (gap > 1 / 1.03F && map.labels.at(x, y) > (map.labels.row(y) + x)[other]);
        const float wide = width_at(z, frame);
        if (draws)
          dots[y].push_back({x, std::max(wide, 1.0F) + 1.5F * (map.shares.at(x, y) - 1),
                             std::min(wide, 1.0F), chosen ? 0 : 0.8F * z, map.labels.at(x, y)});
      }
    });
    Plane lines = draw_dots(dots, frame.bounds(), frame.measured_screen().pixel_aspect, map.depth,
                            map.labels);
    // Its inner edge is shared with the object, as the pixels there are.
    return plane_of(frame.bounds(), [&](int x, int y) {
      const ptrdiff_t other = map.other_object(x, y);
      return other == 0 ? lines.at(x, y)
                        : std::lerp((lines.row(y) + x)[other], lines.at(x, y), map.shares.at(x, y));
    });
  }

  void prepare(Frame& frame, const Fragments& found) {
    by_contour = selection || source == Source::kObject;
    mask = by_contour ? along_contours(frame) : along_depth_steps(frame, found);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats line = by_contour ? at.here(mask) : at.read(mask);
    return only ? as_mask(line) : lerp(c, {color, 1}, line);
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Outline)

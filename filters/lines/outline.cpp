#include "filters/effect.h"
#include "filters/kernels/stroke.h"

SSFX_SIMD_BEGIN

struct Outline : Effect {
  static constexpr About kAbout{
      .name = "outline",
      .scope = Scope::kSurfaces,
      .summary = "A line outside each silhouette",
      .needs = "depth",
      .example = "--width 2",
      .details =
          "What a hull pushed out along its normals draws: the line lies on what is behind, and "
          "nearer surfaces hide it. Its place comes from each edge pixel's coverage, so it is as "
          "smooth as the render's own edges."};

  static constexpr float kWidest = 100;
  const float width = option.number("width", 2, {0, kWidest, "pixels"}, "The line's width");
  const Vec3 color = option.color("color", grey(0), "The line's colour");
  const bool scales = option.flag("scale-with-distance", "Thins the line as things recede");
  const std::optional<float> distance = option.number(
      "distance", kExtent, "The depth at which such a line has its width (default: 5 metres)");
  const bool only = only_option(option);

  Plane mask;

  void check() const {
    option.only("distance", scales, "with --scale-with-distance");
    option.only("color", !only, "without --only");
  }

  void prepare(Frame& frame, const Silhouettes& found) {
    const Plane& depth = frame.depth();
    const Silhouettes raw = found.empty()
                                ? find_silhouettes(frame.color(), depth, frame.bounds(), true)
                                : Silhouettes{};
    const Silhouettes& silhouettes = found.empty() ? raw : found;
    const float full_at = distance.value_or(5 / frame.metres_per_unit());
    std::vector<std::vector<Dot>> dots(depth.height());
    for_each_mixed(silhouettes, [&](const MixedPixel& pixel) {
      if (pixel.share() == 0) return;
      const float near = pixel.read(depth, Side::kNear);
      const float wide = scales ? std::min(width * std::min(full_at / near, 4.0F), kWidest) : width;
      // Halfway to the surface behind, so that the line keeps off the one that it belongs to.
      const float halfway = 2 / (1 / near + 1 / pixel.read(depth, Side::kFar));
      // A trace of the surface does not prove that its edge runs through the pixel.
      const float edge = pixel.share() - 1 - saturate(1 - 6 * pixel.share());
      dots[pixel.y].push_back({pixel.x, std::max(wide, 1.0F) + edge, std::min(wide, 1.0F),
                               std::min(halfway, 1.15F * near)});
    });
    mask = draw_dots(dots, frame.bounds(), frame.measured_screen().pixel_aspect, depth);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats line = at.read(mask);
    return only ? as_mask(line) : lerp(c, {color, 1}, line);
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Outline)

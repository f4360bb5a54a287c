#include "filters/effect.h"
#include "filters/kernels/stroke.h"
#include "filters/lines/object_map.h"

SSFX_SIMD_BEGIN

struct Edges : Effect {
  static constexpr About kAbout{
      .name = "edges",
      .scope = Scope::kFrame,
      .summary = "Lines where luma, colour, depth or normals change",
      .example = "--color 0.02",
      .details =
          "It draws line art, with creases as well as silhouettes. Sobel is 3x3 with weights 1, 2, "
          "1, not normalised; Roberts takes the two diagonals. A "
          "line is drawn where the gradient's length passes the threshold. For `color` that is the "
          "strongest channel's. For `depth` it is the step in `1/z`, less the surface's own slope, "
          "as a share of `1/z`: a flat floor has none, however far or grazing, in any unit. With "
          "`object`, each Cryptomatte object gets one contour.",
      .selecting = Selecting::kOwnWay};

  enum class Operator : uint8_t { kSobel, kRoberts };
  enum Source : uint8_t { kLuma = 1, kColor = 2, kDepth = 4, kNormal = 8, kObject = 16 };
  const Operator kind = option.choice<Operator>("operator", "sobel|roberts", "The edge detector");
  const unsigned asked =
      option.choices("source", "luma|color|depth|normal|object",
                     "The pass to find edges in (default: depth and normal, else luma)");
  const std::optional<float> threshold =
      option.number("threshold", {0, 1e9F},
                    "The least change that draws a line (default: one that suits each source)");
  const float width = option.number("width", 1, {0, 64, "pixels"}, "The line's width");
  const Vec3 color = option.color("color", grey(0), "The line's colour");
  const bool gradient = option.flag("gradient", "Writes the edge strength in place of the picture");
  const bool only = only_option(option);

  Plane result;

  void check() const {
    option.only("threshold|width|only", !gradient, "without --gradient");
    option.only("color", !gradient && !only, "without --gradient and --only");
  }

  /// The squared length of the operator's response to `difference(x0, y0, x1, y1)`.
  template <class Difference>
  Floats response(const Difference& difference) const {
    if (kind == Operator::kRoberts)
      return sqr(difference(0, 0, 1, 1)) + sqr(difference(1, 0, 0, 1));
    return sqr(difference(-1, -1, 1, -1) + 2 * difference(-1, 0, 1, 0) + difference(-1, 1, 1, 1)) +
           sqr(difference(-1, -1, -1, 1) + 2 * difference(0, -1, 0, 1) + difference(1, -1, 1, 1));
  }

  Floats plain_response(const Plane& plane, int x, int y) const {
    return response([&](int x0, int y0, int x1, int y1) {
      return load_near(plane, x + x1, y + y1) - load_near(plane, x + x0, y + y0);
    });
  }

  Floats depth_response(const Plane& nearness, int x, int y) const {
    const auto at = [&](int dx, int dy) { return load_near(nearness, x + dx, y + dy); };
    // Beyond the border there is no slope to compare with.
    const auto inside = [&](int dx, int dy) {
      const Floats column = counting_from(static_cast<float>(x + dx));
      const Floats last =
          y + dy >= 0 && y + dy < nearness.height() ? static_cast<float>(nearness.width() - 1) : -1;
      return (column >= 0) & (column <= last);
    };
    return response([&](int x0, int y0, int x1, int y1) {
      const Floats first = at(x0, y0);
      const Floats last = at(x1, y1);
      Floats step = last - first;
      if (kind == Operator::kSobel) {
        const Floats middle = at((x0 + x1) / 2, (y0 + y1) / 2);
        step = step - 2 * minmod(middle - first, last - middle);
      } else {
        const Floats before = first - at(2 * x0 - x1, 2 * y0 - y1);
        const Floats after = at(2 * x1 - x0, 2 * y1 - y0) - last;
        step = select(abs(step - before) < abs(step - after), step - before, step - after);
      }
      return select(inside(x0, y0) & inside(x1, y1), step / max(max(first, last), 1e-20F), 0);
    });
  }

  /// The gradient's length, or with `as_lines` the mask, at its greatest over the sources.
  Plane measure(Frame& frame, unsigned sources, bool as_lines) const {
    const Box bounds = frame.bounds();
    const ColorPlanes& c = frame.color();
    const Vec3 weights = frame.color_space().luma;
    Plane luma;
    Plane nearness;
    Planes<3> rgb;
    Planes<3> normals;
    if ((sources & kLuma) != 0)
      luma = compute_plane(bounds, [&](int x, int y) { return dot(load3(c, x, y), weights); });
    if ((sources & kColor) != 0) rgb = {c[0], c[1], c[2]};
    if ((sources & kNormal) != 0) normals = frame.normals();
    if ((sources & kDepth) != 0) nearness = nearness_of(frame.depth());
    for (const Plane& plane :
         {luma, nearness, rgb[0], rgb[1], rgb[2], normals[0], normals[1], normals[2]}) {
      if (plane) plane.extend_rows();
    }
    const ObjectMap objects = (sources & kObject) != 0 ? ObjectMap::of_objects(frame) : ObjectMap{};
    // A unit step gives Sobel 4, and Roberts the root of 2.
    const float unit = kind == Operator::kSobel ? 4 : std::numbers::sqrt2_v<float>;
    return compute_plane(bounds, [&](int x, int y) {
      Floats most = 0;
      const auto take = [&](Floats squared, float usual_step) {
        const float limit = std::max(threshold.value_or(unit * usual_step), 1e-6F);
        most = max(most, as_lines ? smoothstep(0.75F * limit, 1.25F * limit, sqrt(squared))
                                  : sqrt(squared));
      };
      const auto three = [&](const Planes<3>& planes) {
        return Floats3{plain_response(planes[0], x, y), plain_response(planes[1], x, y),
                       plain_response(planes[2], x, y)};
      };
      if (luma) take(plain_response(luma, x, y), 0.1F);
      if (rgb[0]) take(greatest(three(rgb)), 0.1F);
      if (nearness) take(depth_response(nearness, x, y), 0.04F);
      if (normals[0]) take(dot(three(normals), grey(1)), kind == Operator::kSobel ? 0.7F : 0.5F);
      if (objects.labels) {
        take(response([&](int x0, int y0, int x1, int y1) {
               const auto share = [&](int dx, int dy) {
                 const Floats its = load_near(objects.shares, x + dx, y + dy);
                 return select(
                     load_near(objects.labels, x + dx, y + dy) == load(objects.labels, x, y),
                     0.5F + 0.5F * its, 0.5F - 0.5F * its);
               };
               return share(x1, y1) - share(x0, y0);
             }),
             0.35F);
      }
      return most;
    });
  }

  /// Rounds the steps of a slanted line, and leaves a straight one as it is.
  Plane smoothed(const Plane& lines) const {
    lines.extend_rows();
    return compute_plane(lines.bounds(), [&](int x, int y) {
      const auto row = [&](int dy) {
        return load_near(lines, x - 1, y + dy) + 2 * load_near(lines, x, y + dy) +
               load_near(lines, x + 1, y + dy);
      };
      const Floats own = load(lines, x, y);
      const Floats rounded = sat((row(-1) + 2 * row(0) + row(1)) / 8 - 0.5F);
      return std::min(width, 1.0F) * max(rounded, kind == Operator::kSobel ? 0.7F * own : own);
    });
  }

  Plane widened(const Plane& lines, float pixel_aspect) const {
    std::vector<std::vector<Dot>> dots(lines.height());
    for_each_row(lines.height(), [&](int y) {
      for (int x = 0; x < lines.width(); ++x) {
        const float cover = lines.at(x, y);
        if (cover > 0) dots[y].push_back({x, (width - 1) / 2 * cover, cover});
      }
    });
    return draw_dots(dots, lines.bounds(), pixel_aspect);
  }

  void prepare(Frame& frame) {
    const unsigned present =
        (frame.has_depth() ? kDepth : 0) | (frame.has_normal_pass() ? kNormal : 0);
    const unsigned usual = present != 0 ? present : unsigned{kLuma};
    result = measure(frame, asked != 0 ? asked : usual, !gradient);
    if (selection) {  // Half of a line lies outside what it is drawn around.
      const Plane& coverage = selection->coverage();
      coverage.extend_rows();
      result = compute_plane(frame.bounds(), [&](int x, int y) {
        Floats near = 0;
        for (int i = 0; i < 9; ++i)
          near = max(near, load_near(coverage, x + i % 3 - 1, y + i / 3 - 1));
        return load(result, x, y) * sat(2 * near);
      });
    }
    if (gradient) return;
    result = smoothed(result);
    if (width > 1) result = widened(result, frame.measured_screen().pixel_aspect);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats line = at.here(result);
    return only || gradient ? as_mask(line) : lerp(c, {color, 1}, line);
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Edges)

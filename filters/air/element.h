// A second render that an effect sets into the frame by its depth.
#if defined(SSFX_FILTERS_AIR_ELEMENT_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_AIR_ELEMENT_H
#undef SSFX_FILTERS_AIR_ELEMENT_H
#else
#define SSFX_FILTERS_AIR_ELEMENT_H
#endif

#include "filters/kernels/world.h"
#include "lib/chain/mend.h"

SSFX_SIMD_BEGIN

class Element {
 public:
  /// Takes its colour and depth over the data window of `frame`, in that frame's primaries.
  void place(Frame& other, Frame& frame) {
    from_ = other.screen().data;
    to_ = frame.screen().data;
    depth = fitted(other.depth(), kInfinity);
    for (size_t i = 0; i < 4; ++i) {
      color[i] = other.has_color() ? fitted(other.color()[i]) : Plane(to_.width, to_.height, 0);
    }
    if (count_non_finite(color) > 0) mend(color);
    const Mat3 primaries = frame.color_space().from_rec709 * other.color_space().to_rec709;
    if (other.color_space().to_rec709 != frame.color_space().to_rec709) {
      for_each_vector(frame.bounds(),
                      [&](int x, int y) { store3(primaries * load3(color, x, y), color, x, y); });
    }
    if (!frame.channels().told.raw_edges) silhouettes_ = find_silhouettes(color, depth);
    for (const std::string& note : other.notes()) frame.note(other.name() + ": " + note);
  }

  /// Its normal pass, or else the slope of its depth as `view` sees it.
  Planes<3> normals(Frame& other, FunctionRef<View()> view) const {
    if (!other.channels().has(Role::kNormal)) return normals_from_depth(depth, view());
    const Planes<3>& own = other.normals();
    return {fitted(own[0]), fitted(own[1]), fitted(own[2])};
  }

  /// The mean of `shade(its colour, at)` over the surfaces that it shows in these pixels.
  template <class Shade>
  Rgba mean_of(const At& at, const Shade& shade) const {
    const MixedRun* run = run_at(silhouettes_.row(at.y), at.x);
    if (run == nullptr) return shade(load_rgba(color, at.x, at.y), At{at.x, at.y});
    Rgba sum{Vec3{}, 0};
    for_both_surfaces(*run, at.x, at.y, [&](const Rgba& own, const At& its, Floats share) {
      sum = select(share > 0, sum + shade(own, its) * share, sum);
    });
    return sum;
  }

  ColorPlanes color;
  Plane depth;

 private:
  Plane fitted(const Plane& plane, float fill = 0) const {
    return reframed(plane, from_, to_, fill);
  }

  Box from_, to_;
  Silhouettes silhouettes_;
};

/// A surface that is either rendered in another file or a sphere.
struct Shell {
  Options& option;
  const std::string with = option.file("with", "A render of it, with depth");
  const std::vector<float> numbers = Sphere::declare(option);

  Element element;
  Planes<3> normals;
  Sphere sphere;
  View view;

  void check() const { option.exclude("with", "sphere"); }

  void prepare(Frame& frame, bool needs_normals) {
    if (with.empty()) {
      view = frame.placed_view();
      sphere = Sphere::of(numbers, frame);
      return;
    }
    Frame other = frame.companion(with);
    element.place(other, frame);
    if (!needs_normals) return;
    view = !frame.camera() && other.camera() ? View(other.view(), frame.screen()) : frame.view();
    normals = element.normals(other, [&] { return view; });
  }

  /// The greatest `value(depth, abs(N.V))` over its faces, by how much of each pixel it covers.
  template <class Value>
  Floats greatest_of(const At& at, const Value& value) const {
    const Ray ray = view_ray(view, at.pixel());
    if (!with.empty()) {
      const auto shade = [&](const Rgba& /*color*/, const At& its) {
        const Floats z = its.read(element.depth);
        const Floats facing = normals[0] ? abs(dot(its.inner(normals), ray.direction)) : 1;
        return Rgba{Vec3{}, select(is_finite(z), value(z, facing), 0)};
      };
      return element.mean_of(at, shade).a;
    }
    const Floats2 closest = sphere.approach(ray);
    const Floats cover =
        soft_step(sphere.radius - closest.y, pixel_size(view, closest.x / ray.stretch));
    if (!any(cover > 0)) return 0;
    const Span span = sphere.span(ray, 0);
    const Floats facing = (span.leave - span.enter) / (2 * sphere.radius);
    const auto face = [&](Floats distance) {
      return select(distance > 0, value(distance / ray.stretch, facing), 0);
    };
    return cover * max(face(span.enter), face(span.leave));
  }
};

SSFX_SIMD_END

#endif

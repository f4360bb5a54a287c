// A surface that is either rendered in another file or a sphere.
#if defined(SSFX_FILTERS_AIR_SHELL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_AIR_SHELL_H
#undef SSFX_FILTERS_AIR_SHELL_H
#else
#define SSFX_FILTERS_AIR_SHELL_H
#endif

#include "filters/air/element.h"
#include "filters/kernels/world.h"

SSFX_SIMD_BEGIN

struct Shell {
  Options& option;
  const std::string with =
      option.file("with", "A render of the other surface, with a depth pass", "FILE[:LAYER]");
  const std::vector<float> numbers = Sphere::declare(option);

  std::shared_ptr<const Element> element;
  Planes<3> normals;
  /// In the camera's space.
  Sphere sphere;
  View view;

  void check() const { option.exclude("with", "sphere"); }

  /// Returns the pixels that it may cover.
  Box place(Frame& frame, bool needs_normals) {
    if (with.empty()) {
      view = frame.placed_view();
      sphere = Sphere::of(numbers, frame);
      sphere.center = view.to_camera(sphere.center);
      return outline(frame.bounds());
    }
    element = Element::read(option, with, frame,
                            {.normals = needs_normals, .camera = needs_normals && !frame.camera()});
    if (needs_normals) {
      view = element->camera ? View(*element->camera, frame.screen()) : frame.view();
      const Element::Normals seen = element->normals_seen_by([&] { return view; });
      normals = seen.planes;
      view.axes = view.axes * seen.to_world;  // Its rays are turned, in place of the normals.
    }
    return element->reach;
  }

  Divider divider(float reach) const { return {element ? element->depth : Plane(), reach}; }

  /// The greatest `value(depth, abs(N.V))` over its faces, by how much of each pixel it covers.
  template <class Value>
  Floats greatest_of(const At& at, const Value& value) const {
    return element ? on_element(at, value) : on_sphere(at.pixel(), value);
  }

 private:
  /// Holds the sphere's picture, by the corners of the cube around it.
  Box outline(Box bounds) const {
    if (!view.orthographic && sphere.center.z < 1.01F * sphere.radius) return bounds;
    Box box;
    for (const float z : {-1.0F, 1.0F}) {
      for (const float side : {-1.0F, 1.0F}) {
        const Vec2 corner = view.project(sphere.center + Vec3{side, side, z} * sphere.radius);
        const auto pixel = [](float place) { return floor_int(std::clamp(place, -1e6F, 1e6F)); };
        box = hull(box, {pixel(corner.x), pixel(corner.y), 1, 1});
      }
    }
    return intersection(box.grown(2, ceil_int(2 * std::abs(view.focal.y / view.focal.x))), bounds);
  }

  template <class Value>
  Floats on_element(const At& at, const Value& value) const {
    const Floats3 ray = normals[0] ? view_ray(view, at.pixel()).direction : splat(0);
    const auto shade = [&](const Rgba& /*color*/, const At& its) -> Rgba {
      const Floats z = its.depth(element->depth);
      if (!any(is_finite(z))) return {Vec3{}, 0};
      const Floats facing = normals[0] ? abs(dot(its.inner(normals), ray)) : 1;
      return {Vec3{}, select(is_finite(z), value(z, facing), 0)};
    };
    return mean_over_surfaces(element->color, element->fragments, at, shade).a;
  }

  template <class Value>
  Floats on_sphere(Floats2 pixel, const Value& value) const {
    // The ray is `start + step * z`, and comes closest to the centre at the depth `middle`.
    const Floats3 through = unproject(view, pixel, 1);
    const Floats3 step = view.orthographic ? Floats3{0, 0, 1} : through;
    const Floats3 to_center =
        view.orthographic ? sphere.center - Floats3{through.x, through.y, 0} : sphere.center;
    const Floats shrink = 1 / dot(step, step);
    const Floats middle = dot(step, to_center) * shrink;
    const Floats3 moment = cross(step, to_center);
    const Floats miss_squared = dot(moment, moment) * shrink;
    const Floats cover = soft_step(sphere.radius - sqrt(miss_squared), pixel_size(view, middle));
    if (!any(cover > 0)) return 0;
    const Floats inside = max(square(sphere.radius) - miss_squared, 0);
    const Floats half = sqrt(inside * shrink);
    const Floats facing = sqrt(inside) * (1 / sphere.radius);
    const auto face = [&](Floats z) { return select(z > 0, value(z, facing), 0); };
    return cover * max(face(middle - half), face(middle + half));
  }
};

SSFX_SIMD_END

#endif

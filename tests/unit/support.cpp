#include "tests/unit/support.h"

#include "filters/catalog.h"
#include "lib/chain/chain_file.h"
#include "lib/chain/run.h"
#include "lib/simd/dispatch.h"

namespace ssfx::testing {

void on_each_target(FunctionRef<void()> check) {
  for (const std::string& target : vector_targets()) {
    INFO(target);
    use_vector_target(target);
    check();
  }
  use_vector_target(vector_targets()[0]);
}

void at_each_size(FunctionRef<void(Box)> check) {
  on_each_target([&] {
    for (const Box size : kAwkwardSizes) {
      INFO(size.width, "x", size.height);
      check(size);
    }
  });
}

Plane nan_padded_plane(Box size, FunctionRef<double(int, int)> value) {
  Plane plane(size.width, size.height, std::nanf(""));
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) plane.at(x, y) = static_cast<float>(value(x, y));
  }
  return plane;
}

Plane random_plane(Box size, unsigned seed) {
  std::mt19937 dice(seed);
  return nan_padded_plane(size,
                          [&](int, int) { return std::uniform_real_distribution(0.0, 1.0)(dice); });
}

double greatest_difference(const Plane& a, const Plane& b) {
  REQUIRE(a.bounds() == b.bounds());
  double most = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) {
      const double difference = std::abs(a.at(x, y) - b.at(x, y));
      if (std::isnan(difference)) return difference;
      most = std::max(most, difference);
    }
  }
  return most;
}

double greatest_difference(const ColorPlanes& a, const ColorPlanes& b) {
  double sum = 0;
  for (size_t i = 0; i < a.size(); ++i) sum += greatest_difference(a[i], b[i]);
  return sum;
}

double bilinear(const Plane& plane, double x, double y) {
  const double left = std::floor(x - 0.5);
  const double top = std::floor(y - 0.5);
  const auto at = [&](int dx, int dy) -> double {
    return plane.clamped(static_cast<int>(left) + dx, static_cast<int>(top) + dy);
  };
  return std::lerp(std::lerp(at(0, 0), at(1, 0), x - 0.5 - left),
                   std::lerp(at(0, 1), at(1, 1), x - 0.5 - left), y - 0.5 - top);
}

Frame grey_frame(const Plane& plane, const Passes& passes) {
  ImageFile file = image_of({plane.clone(), plane.clone(), plane.clone(), plane.clone()}, "test");
  for (const auto& [name, pass] : passes)
    file.parts[0].put({name, SampleType::kFloat, Samples(pass)});
  return {std::move(file), {}, {}};
}

Frame scene_frame(Box size) {
  Camera camera{.position = {0, -6, 1.35F}, .axes = {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}}};
  camera.set_fov(40, {size, size});
  const View view(camera, {size, size});
  Planes<3> normal = make_planes<3>(size.width, size.height);
  const Plane depth = nan_padded_plane(size, [&](int x, int y) {
    const Vec3 ray = view.to_world(view.unproject(
                         {static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F}, 1)) -
                     view.position;
    float z = ray.z < -0.02F ? -view.position.z / ray.z : kInfinity;
    set_vec3(normal, x, y, {0, 0, z < kInfinity ? 1.0F : 0.0F});
    for (const Vec3 center : {Vec3{0, 0, 0.9F}, Vec3{1.2F, 3, 0.9F}}) {
      const float middle = dot(center - view.position, ray) / dot(ray, ray);
      const float inside = 0.8F - square(length(view.position + ray * middle - center));
      const float hit = middle - std::sqrt(std::max(inside, 0.0F) / dot(ray, ray));
      if (inside <= 0 || hit >= z) continue;
      z = hit;
      set_vec3(normal, x, y, normalize(view.position + ray * hit - center));
    }
    return z;
  });
  const auto covered = [&](const Plane& plane, double scale) {
    return nan_padded_plane(size, [&](int x, int y) {
      return depth.at(x, y) < kInfinity ? scale * plane.at(x, y) : 0;
    });
  };
  const Plane noise = random_plane(size, 1);
  Frame frame = grey_frame(covered(noise, 3), {{"A", covered(Plane(size.width, size.height, 1), 1)},
                                               {"G", covered(random_plane(size, 2), 1)},
                                               {"Z", depth},
                                               {"N.X", normal[0]},
                                               {"N.Y", normal[1]},
                                               {"N.Z", normal[2]},
                                               {"forward.u", covered(normal[1], 9)},
                                               {"forward.v", covered(normal[2], 3)},
                                               {"uv.u", noise},
                                               {"uv.v", noise},
                                               {"id.X", noise}});
  frame.fix_camera(camera);
  return frame;
}

ColorPlanes after(const std::string& chain, Frame frame) {
  run_alone(parse_chain(chain, catalog(), "", SSFX_SOURCE_DIR), frame);
  return frame.color();
}

}  // namespace ssfx::testing

#include "lib/scene/framing.h"

#include "lib/base/parallel.h"
#include "lib/camera/camera_header.h"
#include "lib/passes/light_channels.h"
#include "lib/passes/reframe.h"
#include "lib/scene/resample.h"

namespace ssfx {

namespace {

Vec2 size_of(Box box) { return {static_cast<float>(box.width), static_cast<float>(box.height)}; }
Vec2 ratio(Box box, Box other) {
  return {size_of(box).x / size_of(other).x, size_of(box).y / size_of(other).y};
}

/// The same rays, for a display window in which the old one lies at `place`.
Camera reframed(Camera camera, Box size, Box place, float usual_sensor_width) {
  const Vec2 share = ratio(place, size);
  camera.scale = {camera.scale.x * share.x, camera.scale.y * share.y};
  camera.center = {camera.center.x * share.x + static_cast<float>(place.x) / size_of(size).x,
                   camera.center.y * share.y + static_cast<float>(place.y) / size_of(size).y};
  camera.sensor_width =
      (camera.sensor_width > 0 ? camera.sensor_width : usual_sensor_width) / share.x;
  return camera;
}

}  // namespace

void scale_motion(Frame& frame, Vec2 pixels, Vec2 display) {
  Channels& channels = frame.channels();
  if (!channels.has(Role::kMotion)) return;
  const MotionKind kind = frame.motion_kind();
  const bool by_display = kind == MotionKind::kSigned || kind == MotionKind::kUnsigned;
  const Vec2 factor = by_display ? Vec2{pixels.x / display.x, pixels.y / display.y} : pixels;
  if (factor == Vec2{1, 1}) return;
  const float still = kind == MotionKind::kUnsigned || kind == MotionKind::kNormalized ? 0.5F : 0;
  std::vector<std::vector<ChannelRef>> passes{channels.binding(Role::kMotion).channels};
  for (const Layer& layer : find_layers(channels.file)) {  // Such as backward beside forward.
    const PassName* entry = find_pass_name(layer.leaf, false);
    if (entry != nullptr && entry->role == Role::kMotion && layer.channels.size() > 1 &&
        !channels.is_bound(layer.channels[0]))
      passes.push_back(layer.channels);
  }
  for (const std::vector<ChannelRef>& pass : passes) {
    std::vector<Plane> planes(pass.size() == 4 ? 4 : 2);
    for (size_t i = 0; i < planes.size(); ++i) planes[i] = channels.plane(pass[i]);
    if (planes.size() == 4 && is_opaque(planes[3])) planes.pop_back();
    for (size_t i = 0; i < planes.size(); ++i) {
      channels.replace(
          pass[i], plane_of(frame.bounds(), [&](int x, int y) {
            // Where the pass was cleared to zero, it stays so.
            const bool is_cleared = still > 0 && planes[0].at(x, y) == 0 && planes[1].at(x, y) == 0;
            return is_cleared
                       ? 0
                       : still + (planes[i].at(x, y) - still) * (i % 2 == 0 ? factor.x : factor.y);
          }));
    }
  }
}

void set_framing(Frame& frame, Box size, Box place, bool trims) {
  const Screen before = frame.measured_screen();
  const Vec2 scale = ratio(place, before.display);
  const bool resamples = scale != Vec2{1, 1};
  frame.color();
  frame.fix_camera();
  const std::optional<Camera> camera = frame.camera();
  const float sensor_width = frame.usual_sensor_width();
  scale_motion(frame, scale, ratio(size, before.display));
  if (resamples) {  // The filter spills into the clear part of the picture.
    frame.extend(intersection(before.display,
                              before.data.grown(ceil_int(1 / scale.x), ceil_int(1 / scale.y))));
  }
  const Box from = frame.screen().data;
  const auto moved = [&](Box box) {
    const auto along = [](int at, int from_start, int from_size, int to_start, int to_size,
                          bool up) {
      const double exact = static_cast<double>(at - from_start) * to_size / from_size;
      return to_start +
             static_cast<int>(std::clamp(up ? std::ceil(exact) : std::floor(exact), -1e9, 1e9));
    };
    const auto x = [&](int at, bool up) {
      return along(at, before.display.x, before.display.width, place.x, place.width, up);
    };
    const auto y = [&](int at, bool up) {
      return along(at, before.display.y, before.display.height, place.y, place.height, up);
    };
    box =
        Box::between(x(box.x, false), y(box.y, false), x(box.right(), true), y(box.bottom(), true));
    // A window cannot be empty.
    return !trims || intersection(box, size).empty() ? box : intersection(box, size);
  };
  const Box to = moved(from);
  Channels& channels = frame.channels();
  check_size(to.width, to.height, channels.main_part().channels.size(), frame.name());
  check_size(size.width, size.height, 1, frame.name());
  const Vec2 offset{static_cast<float>(place.x) - static_cast<float>(before.display.x) * scale.x,
                    static_cast<float>(place.y) - static_cast<float>(before.display.y) * scale.y};
  const Resampler resample(from, to, scale, offset);
  const Box shifted{from.x + place.x - before.display.x, from.y + place.y - before.display.y,
                    from.width, from.height};
  ColorPlanes color = frame.color();
  for (Plane& plane : color) plane = resamples ? resample(plane) : reframed(plane, shifted, to, 0);

  std::vector<std::pair<ChannelRef, Plane>> lights;
  const std::vector<ChannelRef> own = channels.binding(Role::kColor).all_channels();
  for (const ChannelRef& ref : resamples ? light_channels(channels, channels.file.parts) : own) {
    const Part& part = channels.file.parts[ref.part];
    if (std::ranges::count(own, ref) == 0 && part.data_window == from &&
        !part.find(ref.name)->is_subsampled())
      lights.emplace_back(ref, resample(channels.plane(ref)));
  }
  frame.remap(std::move(color), moved, [&](Box row, int* xs, int* ys) {
    for (int x = 0; x < row.width; ++x)
      xs[x] = floor_int((static_cast<float>(row.x + x) + 0.5F - offset.x) / scale.x);
    std::fill_n(ys, row.width, floor_int((static_cast<float>(row.y) + 0.5F - offset.y) / scale.y));
  });
  for (Part& part : channels.file.parts) part.display_window = size;
  for (const auto& [ref, plane] : lights) channels.replace(ref, plane);

  const bool is_stretched = std::abs(scale.x / (scale.y * before.pixel_aspect) - 1) > 0.01F &&
                            std::abs(scale.x / scale.y - 1) > 0.01F;
  if (!camera || (place == size && !is_stretched)) return;
  frame.fix_camera(reframed(*camera, size, place, sensor_width));
  for (Part& part : channels.file.parts) {
    const std::string view = part.attributes.text("view");
    if (view.empty() || view == channels.eye) write_camera(*frame.camera(), part.attributes);
  }
}

void shrink_frame(Frame& frame, int factor) {
  if (factor == 1) return;
  if (!frame.has_color()) {
    ColorPlanes clear;
    for (Plane& plane : clear) plane = Plane(frame.bounds().width, frame.bounds().height, 0);
    frame.set_color(std::move(clear));
  }
  frame.mend_color();
  const Box display = frame.screen().display;
  const Box size{0, 0, ceil_div(display.width, factor), ceil_div(display.height, factor)};
  set_framing(frame, size, size, false);
}

}  // namespace ssfx

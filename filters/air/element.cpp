#include "filters/air/element.h"

#include <filesystem>

#include "filters/kernels/extent.h"
#include "lib/base/frame_pattern.h"
#include "lib/fragments/find.h"
#include "lib/frame_io/frame_reader.h"
#include "lib/scene/mend.h"
#include "lib/simd/loops.h"

SSFX_SIMD_BEGIN
namespace {

/// The pixels that have colour or depth, and those that may share a silhouette with them.
Box reach_of(const ColorPlanes& color, const Plane& depth) {
  const Box reach = extent_of(color, depth);
  return reach.empty() ? Box{} : intersection(reach.grown(1, 1), depth.bounds());
}

}  // namespace

Element place_element(Frame other, Frame& frame, Element::Needs needs) {
  if (needs.whole) {
    other.color();
    frame.extend(other.screen().data);
  }
  Element element{.window = frame.screen().data};
  const auto fitted = [&](const Plane& plane, float fill = 0) {
    return reframed(plane, other.screen().data, element.window, fill);
  };
  ColorPlanes& color = element.color;
  element.depth = fitted(other.depth(), kInfinity);
  element.depth.extend_rows();
  for (size_t i = 0; i < color.size(); ++i) {
    color[i] = other.has_color() ? fitted(other.color()[i])
                                 : Plane(element.window.width, element.window.height, 0);
  }
  if (count_non_finite(color) > 0) mend(color);
  if (other.color_space().to_rec709 != frame.color_space().to_rec709) {
    const Mat3 primaries = frame.color_space().from_rec709 * other.color_space().to_rec709;
    for_each_vector(frame.bounds(),
                    [&](int x, int y) { store3(primaries * load3(color, x, y), color, x, y); });
  }
  element.reach = reach_of(color, element.depth);
  if (knows_fragments(other) && other.has_color()) {
    // Its own fragments are listed over its own window, and in its own primaries.
    Frame placed = other;
    placed.deep_pixels();
    placed.extend(element.window);
    if (placed.screen().data == element.window) {
      placed.set_color(color);
      element.fragments = find_fragments(placed, element.reach);
      element.samples = placed.deep_pixels();
    }
  }
  if (element.fragments.empty() && !frame.channels().overrides.raw_edges)
    element.fragments = guess_fragments(color, element.depth, element.reach);
  for (const std::string& note : other.notes()) element.notes.push_back(other.name() + ": " + note);
  if (needs.normals && other.has_normal_pass()) {
    std::ranges::transform(other.normals(), element.normals.begin(), fitted);
  }
  if (needs.camera && other.camera()) element.camera = other.view();
  return element;
}

SSFX_SIMD_END

SSFX_EXPORT(Element, place_element, (Frame other, Frame& frame, Element::Needs needs),
            (std::move(other), frame, needs))

#if HWY_ONCE
namespace ssfx {
namespace {

/// All that an element's planes follow from.
std::string element_key(const std::string& path, const Frame& frame, Element::Needs needs) {
  std::error_code unreadable;
  const ReadOptions& overrides = frame.channels().overrides;
  std::string key = fmt::format(
      "{} {} {} {} {} {}", path,
      std::filesystem::last_write_time(path, unreadable).time_since_epoch().count(),
      join(overrides.words()), path_for_frame(overrides.camera_file, frame.place.number),
      needs.normals, needs.camera);
  for (const Box box : {frame.screen().data, frame.screen().display}) {
    key += fmt::format(" {} {} {} {}", box.x, box.y, box.width, box.height);
  }
  const Mat3& primaries = frame.color_space().to_rec709;
  for (const Vec3 row : {primaries.x, primaries.y, primaries.z}) {
    key += fmt::format(" {} {} {}", row.x, row.y, row.z);
  }
  return key;
}

}  // namespace

std::shared_ptr<const Element> Element::read(const Options& option, const std::string& path,
                                             Frame& frame, Needs needs) {
  const auto load = [&] { return place_element(read_companion(path, frame), frame, needs); };
  auto element = option.is_sequence("with")
                     ? std::make_shared<const Element>(load())
                     : option.cached(element_key(path, frame, needs), load, 1);
  frame.extend(element->window);
  for (const std::string& note : element->notes) frame.note(note);
  return element;
}

Element::Normals Element::normals_seen_by(FunctionRef<View()> view) const {
  if (normals[0]) return {normals, {}};
  View lens = view();
  const Mat3 to_world = transposed(std::exchange(lens.axes, {}));
  const std::string key = fmt::format("{} {} {} {} {}", lens.orthographic, lens.focal.x,
                                      lens.focal.y, lens.principal.x, lens.principal.y);
  // Frames share an element, and deriving normals writes to the depth's margins.
  const auto derive = [&] { return normals_from_depth(depth.clone(), lens); };
  return {*slopes->get(key, derive, 1), to_world};
}

}  // namespace ssfx
#endif

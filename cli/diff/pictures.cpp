#include "cli/diff/pictures.h"

#include "filters/catalog.h"
#include "lib/base/parallel.h"
#include "lib/base/statistics.h"
#include "lib/chain/chain_file.h"
#include "lib/chain/run.h"
#include "lib/compare/heat_map.h"
#include "lib/exr/exr_reader.h"
#include "lib/frame_io/frame_reader.h"
#include "lib/frame_io/frame_writer.h"
#include "lib/passes/reframe.h"

namespace ssfx {

namespace {

using Kind = PairedLayer::Kind;

std::string png_of(Frame frame, int widest, const std::string& chain = "") {
  const Box size = frame.screen().display;
  const int factor = ceil_div(std::max(size.width, size.height), widest);
  run_alone(
      parse_chain(fmt::format("{}\ndownsample --factor {}", chain, factor), catalog(), "", ""),
      frame);
  return std::string(
      as_text(encode_frame(frame, {.type = RasterType::kUint8}, "png", Destination::kFile)
                  .joined()
                  .bytes()));
}

/// Planes that lie over `window`, as a frame with that display window.
Frame frame_of(const ColorPlanes& color, Box window, Box display) {
  ImageFile file = image_of(color, "picture");
  file.parts[0].data_window = window;
  file.parts[0].display_window = display;
  return {std::move(file), {}, {}};
}

void draw_side(Frame frame, int widest, size_t side, LayerPictures& pictures) {
  if (!frame.has_color()) {
    pictures.sides[side] = png_of(frame, widest, "show");
    return;
  }
  const ColorPlanes color = frame.color();
  const auto is_bright = [&](const Plane& plane) {
    for (int y = 0; y < plane.height(); ++y) {
      if (*std::max_element(plane.row(y), plane.row(y) + plane.width()) > 1) return true;
    }
    return false;
  };
  if (std::ranges::any_of(color, is_bright)) {
    Frame darker = frame;
    darker.set_color(clone(color));
    pictures.dark_sides[side] = png_of(darker, widest, "grade --exposure -6");
  }
  pictures.sides[side] = png_of(frame, widest);
}

/// A pass is stretched over the range that the expected side has, and each id gets a colour.
class LayerPainter {
 public:
  explicit LayerPainter(Kind kind) : kind_(kind) {}

  ColorPlanes paint(const std::vector<Plane>& planes) {
    const Box bounds = planes[0].bounds();
    if (kind_ != Kind::kColor && !range_) measure(planes);
    ColorPlanes color{Plane(), Plane(), Plane(), Plane(bounds.width, bounds.height, 1)};
    for (size_t i = 0; i < 3; ++i) {
      const Plane& plane = planes[kind_ == Kind::kIds ? 0 : std::min(i, planes.size() - 1)];
      color[i] = plane_of(bounds, [&](int x, int y) { return shown(plane.at(x, y), i); });
    }
    return color;
  }

 private:
  void measure(const std::vector<Plane>& planes) {
    std::vector<float> values;
    for (const Plane& plane : planes) {
      for (int y = 0; y < plane.height(); y += 1 + plane.height() / 128) {
        std::copy_if(plane.row(y), plane.row(y) + plane.width(), std::back_inserter(values),
                     [](float value) { return std::abs(value) < 65504; });
      }
    }
    range_ = values.empty() ? Vec2{0, 1} : Vec2{quantile(values, 0.005F), quantile(values, 0.995F)};
  }

  float shown(float value, size_t channel) const {
    if (kind_ == Kind::kColor || !range_) return value;
    if (kind_ == Kind::kIds)
      return static_cast<float>(
                 (std::bit_cast<uint32_t>(value) * 0x9e3779b1U) >> (8 + 8 * channel) & 255) /
             255;
    return linear_from_srgb(
        saturate((value - range_->x) / std::max(range_->y - range_->x, 1e-20F)));
  }

  Kind kind_;
  std::optional<Vec2> range_;
};

std::array<double, 4> focus_on(Box box, Box display) {
  const auto [width, height] = std::array<double, 2>{1.0 * display.width, 1.0 * display.height};
  return {(box.x - display.x) / width, (box.y - display.y) / height, box.width / width,
          box.height / height};
}

LayerPictures draw_layer(std::array<ImageFile, 2>& files, const LayerDifference& layer,
                         const Limits& limits, int widest) {
  const Box display = files[0].parts[0].display_window;
  const Difference own = compare_files(files[0], files[1],
                                       {.tolerance = limits.tolerance,
                                        .channels = layer.channels,
                                        .ignore_windows = limits.ignore_windows});
  LayerPictures pictures{.name = layer.name,
                         .focus = focus_on({own.worst_x, own.worst_y}, display)};
  pictures.errors =
      png_of(frame_of(heat_map(own.errors, limits.pixel_tolerance()), own.window, display), widest);
  const ChannelPairs pairs = pair_channels({files.data(), &files[1]}, layer.channels);
  LayerPainter painter(layer.kind);
  for (size_t side = 0; side < 2; ++side) {
    std::vector<Plane> planes;
    for (const std::string& name : layer.channels) {
      const Located& place = pairs.at(name)[side];
      planes.push_back(read_samples(files[side],
                                    {static_cast<size_t>(place.part - files[side].parts.data()),
                                     place.channel->name},
                                    display)
                           .as_plane());
    }
    draw_side(frame_of(painter.paint(planes), display, display), widest, side, pictures);
  }
  return pictures;
}

}  // namespace

ColorPlanes error_map(const Difference& difference, const Limits& limits) {
  return difference.flip_errors ? flip_map(difference.flip_errors)
                                : heat_map(difference.errors, limits.pixel_tolerance());
}

std::vector<LayerPictures> draw_layers(const FilePair& pair, const Difference& difference,
                                       const Limits& limits, bool in_full) {
  const int widest = in_full ? 2048 : 1024;
  std::vector<LayerPictures> layers{{.name = "colour"}};
  for (size_t side = 0; side < 2; ++side) {
    try {
      draw_side(read_frame(side == 0 ? pair.expected : pair.actual), widest, side, layers[0]);
    } catch (const Error&) {
      layers[0].sides[side].clear();  // The fault has been reported.
    }
  }
  if (!difference.errors) return layers;

  std::array files{read_image(pair.expected, Content::kData),
                   read_image(pair.actual, Content::kData)};
  const Box display = files[0].parts[0].display_window;
  layers[0].errors = png_of(frame_of(error_map(difference, limits),
                                     difference.flip_errors ? display : difference.window, display),
                            widest);
  const bool has_box = difference.noise && difference.noise->is_change();
  layers[0].focus = focus_on(
      has_box ? difference.noise->where : Box{difference.worst_x, difference.worst_y}, display);

  std::vector<LayerDifference> differing = difference.layers;
  std::erase_if(differing, [&](const LayerDifference& layer) {
    return layer.equal || (layer.kind == Kind::kColor && difference.layers.size() == 1);
  });
  std::ranges::stable_sort(
      differing, {}, [](const LayerDifference& layer) { return layer.psnr.value_or(kInfinity); });
  differing.resize(std::min<size_t>(differing.size(), in_full ? 8 : 1));
  for (const LayerDifference& layer : differing)
    layers.push_back(draw_layer(files, layer, limits, widest));
  return layers;
}

}  // namespace ssfx

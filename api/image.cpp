#include "ssfx/image.h"

#include <sys/mman.h>

#include "filters/catalog.h"
#include "lib/base/frame_pattern.h"
#include "lib/chain/chain_file.h"
#include "lib/chain/run.h"
#include "lib/compare/compare.h"
#include "lib/frame/camera_file.h"
#include "lib/frame/frame_writer.h"

namespace ssfx {
namespace {

template <class Settings>
Settings settings_of(const Flags& flags) {
  Settings settings;
  Strings known;
  for (const GeneralOption& option : Settings::declared()) known.emplace_back(option.name);
  for (const auto& [name, value] : flags) {
    if (!contains(known, name)) fail<UsageError>("'{}' is not one of {}", name, join(known));
    settings.set(name, value);
  }
  return settings;
}

Step step_of(const EffectCall& call) {
  Step step{find_effect(catalog(), call.name)};
  if (step.type == nullptr)
    fail<UsageError>("'{}' is not an effect{}", call.name,
                     suggestion(call.name, effect_names(catalog())));
  for (const auto& [name, value] : call.options) {
    size_t at = 0;
    take_option(step, {fmt::format("--{}{}{}", name, value.empty() ? "" : "=", value)}, at);
  }
  step.check();
  return step;
}

Plane plane_of(const Buffers& buffers, const float* first, size_t step) {
  Plane plane(buffers.width, buffers.height);
  for_each_row(buffers.height, [&](int y) {
    for (int x = 0; x < buffers.width; ++x)
      plane.at(x, y) = first[step * (static_cast<size_t>(y) * buffers.width + x)];
  });
  return plane;
}

std::vector<float> interleaved(std::span<const Plane> planes) {
  std::vector<float> values;
  values.reserve(planes.size() * planes[0].width() * planes[0].height());
  for (int y = 0; y < planes[0].height(); ++y) {
    for (int x = 0; x < planes[0].width(); ++x) {
      for (const Plane& plane : planes) values.push_back(plane.at(x, y));
    }
  }
  return values;
}

}  // namespace

struct Image::State {
  Frame frame;
};

Image::Image(std::unique_ptr<State> state) : state_(std::move(state)) {}
Image::Image(Image&& other) noexcept = default;
Image& Image::operator=(Image&& other) noexcept = default;
Image::~Image() = default;

Image Image::read(const std::string& path, const Flags& flags) {
  const FramePlace place{.number = frame_in_name(path).value_or(1)};
  return Image(
      std::make_unique<State>(State{Frame::read(path, settings_of<ReadOptions>(flags), place)}));
}

Image Image::from_buffers(const Buffers& buffers, const Flags& flags) {
  if (buffers.width < 1 || buffers.height < 1 || buffers.rgba == nullptr)
    fail<UsageError>("from_buffers needs a width, a height and rgba");
  check_size(buffers.width, buffers.height, 8, "buffers");
  ColorPlanes color;
  for (size_t i = 0; i < color.size(); ++i) color[i] = plane_of(buffers, buffers.rgba + i, 4);
  ImageFile file = image_of(color, "buffers");
  const auto add = [&](std::string name, const float* first, size_t step) {
    file.parts[0].put(
        {std::move(name), SampleType::kFloat, Samples(plane_of(buffers, first, step))});
  };
  if (buffers.depth != nullptr) add("Z", buffers.depth, 1);
  for (size_t axis = 0; axis < 3 && buffers.normals != nullptr; ++axis)
    add(fmt::format("N.{}", "XYZ"[axis]), buffers.normals + axis, 3);
  auto told = settings_of<ReadOptions>(flags);
  told.inherit({"depth-kind=planar", "normal-space=world"});
  return Image(std::make_unique<State>(State{Frame(std::move(file), std::move(told), {})}));
}

int Image::width() const { return state_->frame.bounds().width; }
int Image::height() const { return state_->frame.bounds().height; }
std::vector<float> Image::rgba() const { return interleaved(state_->frame.color()); }
std::vector<float> Image::depth() const { return interleaved({&state_->frame.depth(), 1}); }
std::vector<std::string> Image::notes() const { return state_->frame.notes(); }

Image& Image::set_camera(const Viewpoint& camera) {
  const auto list = [](const std::array<double, 3>& v) {
    return fmt::format("[{}, {}, {}]", v[0], v[1], v[2]);
  };
  const std::string json =
      fmt::format(R"({{"position": {}, "forward": {}, "up": {}, "fov": {}}})",
                  list(camera.position), list(camera.forward), list(camera.up), camera.fov);
  state_->frame.fix_camera(parse_camera(json, state_->frame.screen(), "set_camera"));
  state_->frame.forget_passes();
  return *this;
}

Image& Image::set_frame_number(int number) {
  state_->frame.place.number = number;
  state_->frame.place.lone = false;
  return *this;
}

Image& Image::apply(const EffectCall& effect) { return apply(std::vector{effect}); }
Image& Image::apply(std::initializer_list<EffectCall> effects) {
  return apply(std::vector(effects));
}

Image& Image::apply(const std::vector<EffectCall>& effects) {
  Chain chain;
  std::ranges::transform(effects, std::back_inserter(chain), step_of);
  run_alone(chain, state_->frame);
  return *this;
}

Image& Image::apply_chain(const std::string& text) {
  run_alone(parse_chain(text, catalog(), "", ""), state_->frame);
  return *this;
}

Image& Image::apply_chain_file(const std::string& path) {
  run_alone(read_chain_file(path, catalog()), state_->frame);
  return *this;
}

void Image::write(const std::string& path, const Flags& flags) const {
  write_frame(state_->frame, path, settings_of<WriteOptions>(flags));
}

Comparison Image::compare_with(const std::string& golden, const Tolerance& tolerance,
                               const Flags& flags) const {
  const Descriptor file(memfd_create("ssfx", MFD_CLOEXEC));
  write_all(file.number(),
            encode_frame(state_->frame, settings_of<WriteOptions>(flags), extension_of(golden),
                         Destination::kFile),
            "memory");
  return compare(golden, file.path(), tolerance);
}

Comparison compare(const std::string& expected, const std::string& actual,
                   const Tolerance& tolerance) {
  const Difference found =
      compare_files(read_image(expected, Content::kData), read_image(actual, Content::kData),
                    {tolerance.tolerance, tolerance.fail_percent, tolerance.hard_fail,
                     tolerance.min_psnr, tolerance.channels});
  return {found.faults.empty(), join(found.faults, "; "), found.max_error,
          found.mean_error,     found.rms_error,          found.psnr};
}

}  // namespace ssfx

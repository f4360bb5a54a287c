#include "ssfx/image.h"

#include <sys/mman.h>

#include <nlohmann/json.hpp>

#include "filters/catalog.h"
#include "lib/base/frame_pattern.h"
#include "lib/camera/camera_file.h"
#include "lib/chain/chain_file.h"
#include "lib/chain/looks.h"
#include "lib/chain/run.h"
#include "lib/compare/compare.h"
#include "lib/film/film_writer.h"
#include "lib/frame_io/frame_reader.h"
#include "lib/frame_io/frame_writer.h"
#include "lib/frame_io/pipe_format.h"
#include "lib/info/frame_facts.h"

namespace ssfx {
namespace {

template <class Fields>
Fields settings_of(const Flags& flags) {
  Fields settings;
  const OptionList options = settings.options();
  for (const auto& [name, value] : flags) options.set(name, value);
  return settings;
}

Step step_of(const EffectCall& call) {
  Step step{find_effect(catalog(), call.name)};
  if (step.type == nullptr)
    fail<UsageError>("'{}' is not an effect{}", call.name,
                     suggestion(call.name, effect_names(catalog())));
  for (const auto& [name, value] : call.options) {
    step.take({fmt::format("--{}{}{}", name, value.empty() ? "" : "=", value)});
  }
  step.check();
  return step;
}

Plane deinterleaved(const Buffers& buffers, const float* first, size_t step) {
  return plane_of({0, 0, buffers.width, buffers.height}, [&](int x, int y) {
    return first[step * (static_cast<size_t>(y) * buffers.width + x)];
  });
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
  State(std::function<Frame(const ReadOptions&)> reader, ReadOptions given)
      : frame(reader(given)), options(std::move(given)), read(std::move(reader)) {}

  void apply(const Look& look) {
    ReadOptions more = options;
    more.inherit(look.reading);
    if (more.words() != options.words()) {
      if (!read)
        fail<UsageError>(
            "the chain has reading options ({}), so it must come before any other change to the "
            "image",
            join(look.reading));
      const FramePlace place = frame.place;
      frame = read(more);
      frame.place = place;
      options = std::move(more);
    }
    read = nullptr;
    run_alone(look.chain, frame);
  }

  Frame frame;
  ReadOptions options;
  /// Makes the frame anew. Null once it has been changed.
  std::function<Frame(const ReadOptions&)> read;
};

Image::Image(std::unique_ptr<State> state) : state_(std::move(state)) {}
Image::Image(Image&& other) noexcept = default;
Image& Image::operator=(Image&& other) noexcept = default;
Image::~Image() = default;

Image Image::read(const std::string& path, const Flags& flags) {
  const FramePlace place{.number = frame_in_name(path).value_or(1)};
  return Image(std::make_unique<State>(
      [=](const ReadOptions& options) { return read_frame(path, options, place); },
      settings_of<ReadOptions>(flags)));
}

Image Image::from_buffers(const Buffers& buffers, const Flags& flags) {
  if (buffers.width < 1 || buffers.height < 1 || buffers.rgba == nullptr)
    fail<UsageError>("from_buffers needs a width, a height and rgba");
  check_size(buffers.width, buffers.height, 8, "buffers");
  ColorPlanes color;
  for (size_t i = 0; i < color.size(); ++i) color[i] = deinterleaved(buffers, buffers.rgba + i, 4);
  ImageFile file = image_of(color, "buffers");
  const auto add = [&](std::string name, const float* first, size_t step) {
    file.parts[0].put(
        {std::move(name), SampleType::kFloat, Samples(deinterleaved(buffers, first, step))});
  };
  if (buffers.depth != nullptr) add("Z", buffers.depth, 1);
  for (size_t axis = 0; axis < 3 && buffers.normals != nullptr; ++axis)
    add(fmt::format("N.{}", "XYZ"[axis]), buffers.normals + axis, 3);
  auto overrides = settings_of<ReadOptions>(flags);
  overrides.inherit({"depth-kind=planar", "normal-space=world"});
  overrides.are_defaults = true;
  return Image(std::make_unique<State>(
      [=](const ReadOptions& options) { return receive_frame(file, options, {}); }, overrides));
}

int Image::width() const { return state_->frame.bounds().width; }
int Image::height() const { return state_->frame.bounds().height; }
std::vector<float> Image::rgba() const { return interleaved(state_->frame.color()); }
std::vector<float> Image::depth() const { return interleaved({&state_->frame.depth(), 1}); }
std::vector<std::string> Image::notes() const { return state_->frame.notes(); }

std::string Image::info() const { return facts_text(frame_facts(state_->frame, catalog())); }
std::string Image::info_json() const { return json_text(frame_facts(state_->frame, catalog())); }

Image& Image::set_camera(const Viewpoint& camera) {
  const auto list = [](const std::array<double, 3>& v) {
    return fmt::format("[{}, {}, {}]", v[0], v[1], v[2]);
  };
  const std::string json =
      fmt::format(R"({{"position": {}, "forward": {}, "up": {}, "fov": {}}})",
                  list(camera.position), list(camera.forward), list(camera.up), camera.fov);
  state_->frame.fix_camera(parse_camera(json, state_->frame.screen(), "set_camera"));
  state_->frame.forget_passes();
  state_->read = nullptr;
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
  state_->apply({chain});
  return *this;
}

Image& Image::apply_chain(const std::string& text) { return apply_chain(text, {}); }
Image& Image::apply_chain_file(const std::string& path) { return apply_chain_file(path, {}); }

Image& Image::apply_chain(const std::string& text, const Flags& parameters) {
  const Settings settings(parameters.rbegin(), parameters.rend());
  const Look look = parse_look(text, catalog(), "", "", settings);
  look.check_settings(settings);
  state_->apply(look);
  return *this;
}

Image& Image::apply_chain_file(const std::string& path, const Flags& parameters) {
  const Settings settings(parameters.rbegin(), parameters.rend());
  const Look look = read_look(path, catalog(), settings);
  look.check_settings(settings);
  state_->apply(look);
  return *this;
}

void Image::write(const std::string& path, const Flags& flags) const {
  if (is_film_format(extension_of(path)) && extension_of(path) != "gif")
    return Film(path).add(*this).finish();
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

struct Film::State {
  explicit State(const std::string& path) : format(extension_of(path)), writer(path) {}
  std::string format;
  FilmWriter writer;
};

Film::Film(const std::string& path) : state_(std::make_unique<State>(path)) {}
Film::Film(Film&& other) noexcept = default;
Film& Film::operator=(Film&& other) noexcept = default;
Film::~Film() = default;

Film& Film::add(const Image& image) {
  state_->writer.add(FilmFrame(image.state_->frame, state_->format, {}));
  return *this;
}

void Film::finish() { state_->writer.finish(); }

std::vector<LookInfo> looks() {
  std::vector<LookInfo> all;
  for (const LookSummary& look : list_looks(catalog())) {
    all.push_back({look.name, look.path, look.description, {}});
    for (const Parameter& parameter : look.parameters)
      all.back().parameters.emplace_back(parameter.name, parameter.fallback);
  }
  return all;
}

std::vector<std::string> check_chain(const std::string& text) {
  Strings steps;
  for (const Step& step : parse_chain(text, catalog(), "", "")) steps.push_back(step.spelled());
  return steps;
}

Comparison compare(const std::string& expected, const std::string& actual,
                   const Tolerance& tolerance) {
  if (!(tolerance.ppd >= 5 && tolerance.ppd <= 1000))
    fail<UsageError>("ppd: {} is out of range; it takes 5 to 1000", tolerance.ppd);
  Limits limits{{},
                {},
                tolerance.hard_fail,
                tolerance.min_psnr,
                tolerance.channels,
                tolerance.flip,
                tolerance.max_flip,
                tolerance.ppd,
                tolerance.noise,
                tolerance.ignore_windows};
  if (tolerance.tolerance != Tolerance{}.tolerance) limits.tolerance = tolerance.tolerance;
  if (tolerance.fail_percent != 0) limits.fail_percent = tolerance.fail_percent;
  const Difference found = compare_files(read_image(expected, Content::kData),
                                         read_image(actual, Content::kData), limits);
  Comparison result{found.faults.empty(),
                    join(found.faults, "; "),
                    found.max_error,
                    found.mean_error,
                    found.rms_error,
                    found.psnr,
                    found.worst_layer,
                    {},
                    found.flip};
  for (const LayerDifference& layer : found.layers)
    result.layers.push_back({layer.name, layer.equal, layer.psnr});
  if (found.noise && found.noise->is_change()) {
    const auto [x, y, width, height] = found.noise->where;
    result.changed_box = {x, y, width, height};
  }
  return result;
}

}  // namespace ssfx

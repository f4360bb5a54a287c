// Every format but EXR, through OpenImageIO. It is a module of its own because loading that
// library takes longer than most jobs do.
#include <OpenImageIO/imageio.h>

#include <stdexcept>

#include "lib/formats/raster.h"

namespace ssfx {
namespace {

constexpr OIIO::TypeDesc::BASETYPE kTypes[] = {OIIO::TypeDesc::HALF, OIIO::TypeDesc::FLOAT,
                                               OIIO::TypeDesc::UINT8, OIIO::TypeDesc::UINT16};

RasterType type_of(const OIIO::TypeDesc& format) {
  if (format == OIIO::TypeDesc::HALF) return RasterType::kHalf;
  if (format.is_floating_point()) return RasterType::kFloat;
  return format.size() == 1 ? RasterType::kUint8 : RasterType::kUint16;
}

Raster read_raster(const std::string& path, void (*check)(const Raster&, const std::string&)) {
  OIIO::ImageSpec wishes;
  wishes.attribute("oiio:UnassociatedAlpha", 1);  // Alpha must be applied after decoding sRGB.
  const auto input = OIIO::ImageInput::open(path, &wishes);
  if (!input) throw std::runtime_error(OIIO::geterror());
  const OIIO::ImageSpec& spec = input->spec();
  const std::string format = input->format_name();
  Raster raster{.width = spec.width,
                .height = spec.height,
                .channels = spec.channelnames,
                .type = type_of(spec.format),
                .linear = spec.format.is_floating_point(),
                .straight_alpha = format != "tiff"
                                      ? !spec.format.is_floating_point()
                                      : spec.get_int_attribute("oiio:UnassociatedAlpha") != 0,
                .pixel_aspect = spec.get_float_attribute("PixelAspectRatio", 1)};
  check(raster, path);
  raster.pixels.resize(static_cast<size_t>(spec.width) * spec.height * spec.nchannels);
  if (spec.depth != 1) throw std::runtime_error("it holds a volume");
  if (!input->read_image(0, 0, 0, spec.nchannels, OIIO::TypeFloat, raster.pixels.data()) ||
      input->has_error()) {
    throw std::runtime_error(input->geterror());
  }
  return raster;
}

std::unique_ptr<OIIO::ImageOutput> output_for(const std::string& format) {
  auto output = OIIO::ImageOutput::create("picture." + format);
  if (!output) OIIO::geterror();  // An error left unread is printed at exit.
  return output;
}

bool can_write(const std::string& format) { return output_for(format) != nullptr; }

bool holds_alpha(const std::string& format) { return output_for(format)->supports("alpha") != 0; }

void write_raster(const Raster& raster, const std::string& path, const std::string& format,
                  const std::string& compression) {
  const auto output = output_for(format);
  OIIO::ImageSpec spec(raster.width, raster.height, static_cast<int>(raster.channels.size()),
                       kTypes[static_cast<int>(raster.type)]);
  spec.attribute("oiio:ColorSpace", raster.linear ? "Linear" : "sRGB");
  spec.attribute("oiio:UnassociatedAlpha", raster.straight_alpha ? 1 : 0);
  spec.attribute("tiff:half", 1);
  if (raster.pixel_aspect != 1) spec.attribute("PixelAspectRatio", raster.pixel_aspect);
  if (!compression.empty()) spec.attribute("compression", compression);
  if (!output->open(path, spec) || !output->write_image(OIIO::TypeFloat, raster.pixels.data()) ||
      !output->close()) {
    throw std::runtime_error(output->geterror());
  }
}

}  // namespace
}  // namespace ssfx

extern "C" [[gnu::visibility("default")]] const ssfx::RasterModule ssfx_raster_module{
    ssfx::read_raster, ssfx::can_write, ssfx::holds_alpha, ssfx::write_raster};

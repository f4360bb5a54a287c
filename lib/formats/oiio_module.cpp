// Every format but EXR, through OpenImageIO. It is a module of its own because loading that
// library takes longer than most jobs do.
#include <OpenImageIO/filesystem.h>
#include <OpenImageIO/imageio.h>
#include <webp/decode.h>
#include <webp/encode.h>

#include <filesystem>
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

std::vector<unsigned char> bytes_of(const std::string& path) {
  std::vector<unsigned char> bytes(OIIO::Filesystem::file_size(path));
  bytes.resize(OIIO::Filesystem::read_bytes(path, bytes.data(), bytes.size()));
  return bytes;
}

// OpenImageIO's WebP plug-in multiplies and divides by alpha in 8 bits, which crushes the darks,
// and differently in each version. libwebp's own calls take straight alpha.

bool read_webp(const std::string& path, Raster& raster) {
  const std::vector<unsigned char> file = bytes_of(path);
  std::vector<uint8_t> codes(raster.pixels.size());
  if (WebPDecodeRGBAInto(file.data(), file.size(), codes.data(), codes.size(), 4 * raster.width) ==
      nullptr)
    return false;
  std::ranges::transform(codes, raster.pixels.begin(),
                         [](uint8_t code) { return static_cast<float>(code) / 255; });
  return true;
}

std::vector<unsigned char> encode_webp(const Raster& raster, const OIIO::ImageSpec& spec) {
  std::vector<uint8_t> codes(raster.pixels.size());
  std::ranges::transform(raster.pixels, codes.begin(), [](float value) {
    return static_cast<uint8_t>(std::lround(255 * value));
  });
  const auto [method, quality] = spec.decode_compression_metadata("webp", 100);
  uint8_t* bytes = nullptr;
  const size_t size =
      method == "lossless"
          ? WebPEncodeLosslessRGBA(codes.data(), raster.width, raster.height, 4 * raster.width,
                                   &bytes)
          : WebPEncodeRGBA(codes.data(), raster.width, raster.height, 4 * raster.width,
                           static_cast<float>(std::clamp(quality, 1, 100)), &bytes);
  const std::unique_ptr<uint8_t, void (*)(void*)> owner(bytes, WebPFree);
  if (size == 0) throw std::runtime_error("WebP holds at most 16,383 pixels a side");
  return {bytes, bytes + size};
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
                .straight_alpha = format == "tiff"
                                      ? spec.get_int_attribute("oiio:UnassociatedAlpha") != 0
                                      : !spec.format.is_floating_point(),
                .pixel_aspect = spec.get_float_attribute("PixelAspectRatio", 1),
                .alpha_channel = spec.alpha_channel,
                .orientation = spec.get_int_attribute("Orientation", 1),
                .format = format,
                .color_space = spec.get_string_attribute("oiio:ColorSpace"),
                .dpx_transfer = spec.get_string_attribute("dpx:Transfer"),
                .software = spec.get_string_attribute("Software")};
  if (const OIIO::ParamValue* profile = spec.find_attribute("ICCProfile")) {
    raster.icc_profile.assign(static_cast<const char*>(profile->data()), profile->datasize());
  }
  check(raster, path);
  raster.pixels.resize(static_cast<size_t>(spec.width) * spec.height * spec.nchannels);
  if (spec.depth != 1) throw std::runtime_error("it holds a volume");
  if (format == "webp" && spec.nchannels == 4 && read_webp(path, raster)) return raster;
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

bool holds_alpha(const std::string& format) {
  // A GIF's pixel is either clear or opaque.
  return format != "gif" && output_for(format)->supports("alpha") != 0;
}

/// A folder for the plug-ins that write only to a file with the right extension.
struct Scratch {
  Scratch() {
    if (mkdtemp(folder.data()) == nullptr)
      throw std::runtime_error("no temporary folder can be made");
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  }

  std::string folder = std::filesystem::temp_directory_path() / "ssfx-XXXXXX";
};

std::vector<unsigned char> encode_raster(const Raster& raster, const std::string& format,
                                         const std::string& compression) {
  OIIO::Filesystem::IOVecOutput memory;  // It outlives the plug-in that writes to it.
  const auto output = output_for(format);
  const auto count = static_cast<int>(raster.channels.size());
  OIIO::ImageSpec spec(raster.width, raster.height, count, kTypes[static_cast<int>(raster.type)]);
  // OpenImageIO 3 has new names for these, and still takes the old ones.
  spec.attribute("oiio:ColorSpace", raster.linear ? "Linear" : "sRGB");
  spec.attribute("tiff:half", 1);
  if (raster.pixel_aspect != 1) spec.attribute("PixelAspectRatio", raster.pixel_aspect);
  if (!compression.empty()) spec.attribute("compression", compression);

  spec.attribute("oiio:UnassociatedAlpha", raster.straight_alpha ? 1 : 0);
  if (format == "webp" && count == 4) return encode_webp(raster, spec);

  const auto write = [&](const std::string& path) {
    if (!output->open(path, spec) || !output->write_image(OIIO::TypeFloat, raster.pixels.data()) ||
        !output->close()) {
      throw std::runtime_error(output->geterror());
    }
  };

  // In memory, nothing can fail halfway, which libjpeg does not survive. TIFF's proxy is broken
  // in 2.4.
  const bool is_tiff = std::string(output->format_name()) == "tiff";
  if (!is_tiff && output->supports("ioproxy") != 0 && output->set_ioproxy(&memory)) {
    write("picture." + format);
    return memory.buffer();
  }
  const Scratch scratch;
  const std::string path = scratch.folder + "/picture." + format;
  write(path);
  // The others may overlook a failed write.
  if (!is_tiff) read_raster(path, [](const Raster&, const std::string&) {});
  return bytes_of(path);
}

}  // namespace
}  // namespace ssfx

extern "C" [[gnu::visibility("default")]] const ssfx::RasterModule ssfx_raster_module{
    ssfx::read_raster, ssfx::can_write, ssfx::holds_alpha, ssfx::encode_raster};

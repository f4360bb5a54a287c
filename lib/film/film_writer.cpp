#include "lib/film/film_writer.h"

#include "lib/base/fail.h"
#include "lib/options/option_values.h"

namespace ssfx {

namespace {

PixelFormat pixel_format(const std::string& format, bool has_alpha) {
  if (format == "mov")
    return has_alpha ? PixelFormat::kYuva444TenBits : PixelFormat::kYuv422TenBits;
  return format == "gif" ? PixelFormat::kPlanarRgb : PixelFormat::kYuv420;
}

/// 23.976 and its kin are exactly 1000/1001 of a whole rate.
std::string rate_of(float fps) {
  const float whole = std::round(fps * 1.001F);
  const bool is_ntsc = whole >= 23 && std::abs(fps - whole / 1.001F) < 0.006F;
  return is_ntsc ? fmt::format("{:.0f}000/1001", whole) : fmt::format("{}", fps);
}

std::string_view codec_arguments(const std::string& format, PixelFormat pixels) {
  if (format == "mp4")
    return "-c:v libx264 -preset veryfast -crf 14 -aq-mode 3 -movflags +faststart+write_colr";
  if (format == "webm") return "-c:v libvpx-vp9 -crf 20 -b:v 0 -row-mt 1 -cpu-used 4";
  return pixels == PixelFormat::kYuva444TenBits
             ? "-c:v prores_ks -profile:v 4444 -vendor apl0 -movflags +write_colr"
             : "-c:v prores_ks -profile:v hq -vendor apl0 -movflags +write_colr";
}

Strings ffmpeg_arguments(const std::string& format, const FilmFrame& first) {
  const std::string pixels = name_in(kPixelFormatNames, first.video.format);
  const std::string input =
      fmt::format("-f rawvideo -pix_fmt {} -video_size {}x{} -framerate {}", pixels,
                  first.video.width, first.video.height, rate_of(first.fps));
  const std::string aspect = fmt::format("setsar={}:max=1000", first.pixel_aspect);
  if (format == "gif") {
    return split(
        fmt::format("{} -i pipe:0 -vf {},split[a][b];[a]palettegen[p];[b][p]paletteuse -f gif",
                    input, aspect),
        ' ');
  }
  // The input is tagged too, or ffmpeg 7 would convert it.
  constexpr std::string_view kTags =
      "-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc bt709";
  return split(fmt::format("{0} {1} -i pipe:0 -vf {2} {3} -pix_fmt {4} {1} -f {5}", input, kTags,
                           aspect, codec_arguments(format, first.video.format), pixels, format),
               ' ');
}

}  // namespace

bool is_film_format(const std::string& format) {
  return index_among("mp4|mov|webm|gif", format).has_value();
}

FilmFrame::FilmFrame(Frame& frame, const std::string& film_format, const WriteOptions& options)
    : name(frame.name()), fps(frame.fps()) {
  if (options.type || !options.compression.empty() || options.keep)
    frame.note("--type, --compression and --keep are ignored: a film's extension sets its codec");
  const Picture picture = picture_of(frame);
  if (picture.encoded && !picture.display_id.empty() &&
      picture.display_id.find("rec709") == std::string::npos)
    frame.note(fmt::format("the colour is encoded as {}, but a film is tagged as BT.709",
                           picture.display_id));
  size = picture.color[0].bounds();
  pixel_aspect = picture.pixel_aspect;
  video = to_video_frame(picture, pixel_format(film_format, picture.has_alpha));
}

FilmWriter::FilmWriter(std::string path) : path_(std::move(path)) {
  if (!is_film_format(extension_of(path_)))
    fail<UsageError>("{}: a film's name ends in .mp4, .mov, .webm or .gif", path_);
}

void FilmWriter::add(const FilmFrame& frame) {
  if (!ffmpeg_) {
    size_ = frame.size;
    format_ = frame.video.format;
    ffmpeg_.emplace(ffmpeg_arguments(extension_of(path_), frame), path_);
  }
  if (frame.size != size_) {
    fail<FileError>(
        "{}: is {}x{}, but the film's frames are {}x{}; resize --width W --height H gives them one "
        "size",
        frame.name, frame.size.width, frame.size.height, size_.width, size_.height);
  }
  if (frame.video.format != format_)
    fail<FileError>(
        "{}: only some of the film's frames have alpha; give all of them alpha, or write an mp4",
        frame.name);
  ffmpeg_->feed(frame.video.planes.bytes());
}

void FilmWriter::finish() {
  if (!ffmpeg_) fail<FileError>("{}: the film has no frames", path_);
  ffmpeg_->finish();
}

}  // namespace ssfx

#include "cli/shots/output.h"

#include <filesystem>

#include "lib/base/file_writer.h"
#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"
#include "lib/film/film_writer.h"
#include "lib/formats/image_reader.h"

namespace ssfx {

namespace fs = std::filesystem;

Output::Output(std::string path, std::string format)
    : path_(std::move(path)), format_(std::move(format)) {
  std::error_code ignored;
  const bool is_bare_name =
      extension_of(path_).empty() && !file_exists(path_) && !FramePattern::parse(path_);
  const bool is_special =
      file_exists(path_) && !is_folder(path_) && !fs::is_regular_file(path_, ignored);
  if (path_.empty() || path_ == "-") {
    kind_ = Kind::kStdout;
  } else if (descriptor_named(path_) || is_special) {
    kind_ = Kind::kDevice;
  } else if (path_.ends_with('/') || is_folder(path_) || is_bare_name) {
    kind_ = Kind::kFolder;
  } else if (FramePattern::parse(path_)) {
    kind_ = Kind::kPattern;

  } else if (is_film_format(extension_of(path_))) {
    kind_ = Kind::kFilm;
  }
}

bool Output::is_done(const FramePlace& place) const {
  std::error_code absent;
  return is_film() && extension_of(path_) != "gif" ? fs::file_size(path_, absent) > 0 && !absent
                                                   : is_whole_image(path_for(place));
}

void Output::fail_for_several() const {
  fail<UsageError>(
      "-o {}: is one file, but there are several frames; give a pattern such as {}, or a folder",
      path_, fs::path(path_).replace_extension("####." + extension_of(path_)).string());
}

std::string Output::path_for(const FramePlace& place) const {
  if (kind_ == Kind::kPattern) return FramePattern::parse(path_)->path(place.number);
  if (kind_ != Kind::kFolder) return is_stdout() ? "stdout" : path_;
  fs::path name =
      place.file_name.empty() ? fmt::format("frame.{:04}.exr", place.number) : place.file_name;
  if (!format_.empty()) name.replace_extension(format_);
  return fs::path(path_) / name;
}

std::string Output::format_for(const FramePlace& place) const {
  std::string extension = extension_of(path_for(place));
  if (!extension.empty() && !parse_integer(extension)) return extension;
  return format_.empty() ? "exr" : format_;
}

}  // namespace ssfx

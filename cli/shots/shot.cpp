#include "cli/shots/shot.h"

#include <glob.h>

#include <filesystem>
#include <map>
#include <numeric>

#include "cli/shots/selection.h"
#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"
#include "lib/exr/exr_header.h"
#include "lib/frame_io/pipe_format.h"

namespace ssfx {
namespace {

namespace fs = std::filesystem;

struct Found : NumberedFile {
  bool from_pattern = false;
};

Strings globbed(const std::string& pattern) {
  glob_t matches{};
  Strings paths;
  if (glob(pattern.c_str(), 0, nullptr, &matches) == 0)
    paths.assign(matches.gl_pathv, matches.gl_pathv + matches.gl_pathc);
  globfree(&matches);
  return paths;
}

Strings images_in(const std::string& folder) {
  Strings paths;
  std::error_code error;
  for (const auto& entry : fs::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with('.') && has_image_extension(name) && !is_folder(entry.path()))
      paths.push_back(entry.path());
  }
  if (error) fail<UsageError>("{}: cannot list it: {}", folder, error.message());
  if (paths.empty()) fail<UsageError>("{}: the folder holds no image", folder);
  std::ranges::sort(paths);
  return paths;
}

void expand(const std::string& input, std::vector<Found>& found) {
  Strings paths{input};
  if (is_folder(input)) {
    paths = images_in(input);
  } else if (const auto pattern = FramePattern::parse(input); pattern && !file_exists(input)) {
    const auto matches = pattern->find();
    if (matches.empty()) fail<UsageError>("{}: no frame on disk matches the pattern", input);
    for (const auto& match : matches) found.push_back({{match.path, match.frame, input}, true});
    return;
  } else if (!file_exists(input)) {
    const bool is_glob = input.find_first_of("*?[") != std::string::npos;
    paths = is_glob ? globbed(input) : Strings{};
    if (paths.empty())
      fail<UsageError>("{}: {}", input, is_glob ? "no file matches" : "no such file");
  }
  for (const std::string& path : paths) found.push_back({{path}});
}

void note_gaps(const std::vector<Found>& files, Strings& notes) {
  constexpr size_t kMostListed = 100000;
  int64_t step = 0;
  for (const Found& file : files) step = std::gcd(step, int64_t{*file.number} - *files[0].number);
  std::vector<int> gaps;
  for (size_t i = 1; i < files.size() && step > 0; ++i) {
    for (int64_t frame = *files[i - 1].number + step;
         frame < *files[i].number && gaps.size() < kMostListed; frame += step) {
      gaps.push_back(static_cast<int>(frame));
    }
  }
  if (!gaps.empty()) {
    notes.push_back(fmt::format("{}: the sequence has gaps; these frames are not on disk: {}",
                                files[0].sequence, describe_frames(gaps)));
  } else if (step > 1) {
    notes.push_back(
        fmt::format("{}: the sequence has gaps; its frames are {} apart", files[0].sequence, step));
  }
}

bool is_saved_stream(const std::string& path) try {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return false;
  const Descriptor file = open_for_reading(path);
  // A header is small; one that is not was not written by ssfx for a pipe.
  const Buffer start(std::min<size_t>(fs::file_size(path, ignored), size_t{16} << 20));
  size_t filled = 0;
  size_t taken = 0;
  const auto take = [&](size_t size) {
    if (size > start.size() - taken) fail<FileError>("{}: is cut short", path);
    if (taken + size > filled) {
      filled += read_up_to(file.number(), start.data() + filled,
                           std::min(size + 16384, start.size() - filled), path);
    }
    return as_text(start.bytes()).substr(std::exchange(taken, taken + size), size);
  };
  return is_piped({path, parse_exr_headers(take, path)});
} catch (const FileError&) {
  return false;  // Reading it as a frame will say what is wrong.
}

}  // namespace

Shot find_shot(const Strings& inputs) {
  std::vector<Found> found;
  for (const std::string& input : inputs) expand(input, found);
  Strings paths;
  for (const Found& file : found) paths.push_back(file.path);
  const std::vector<NumberedFile> by_name = number_files(paths);
  for (size_t i = 0; i < found.size(); ++i) {
    if (!found[i].from_pattern) found[i] = {by_name[i]};
  }

  // Sequences keep the order that they came in; their frames go by number, however a shell sorts.
  std::map<std::string, size_t> ranks;
  std::vector<std::vector<Found>> sequences;
  for (const Found& file : found) {
    const size_t rank = ranks.emplace(file.sequence, ranks.size()).first->second;
    sequences.resize(ranks.size());
    sequences[rank].push_back(file);
  }
  Shot shot;
  for (std::vector<Found>& files : sequences) {
    std::ranges::stable_sort(files, {}, &Found::number);
    const bool numbered = files.size() > 1 && files[0].number;
    shot.sequences += numbered ? 1 : 0;
    if (numbered) note_gaps(files, shot.notes);
    for (size_t i = 0; i < files.size(); ++i) {
      const auto index = static_cast<int>(shot.frames.size());
      const int number = files[i].number.value_or(index + 1);
      const auto neighbour = [&](size_t at) {
        return numbered && at < files.size() ? fs::absolute(files[at].path).string() : "";
      };
      shot.frames.push_back({files[i].path,
                             {.number = number,
                              .index = index,
                              .first_number = files[0].number.value_or(number),
                              .lone = !numbered && !files[i].from_pattern,
                              .file_name = fs::path(files[i].path).filename(),
                              .previous_path = neighbour(i - 1),
                              .next_path = neighbour(i + 1)}});
    }
  }
  return shot;
}

bool is_stream(const Strings& inputs) {
  if (inputs.size() == 1) return inputs[0] == "-" || is_saved_stream(inputs[0]);
  if (contains(inputs, "-")) fail<UsageError>("- cannot stand beside other inputs");
  return false;
}

}  // namespace ssfx

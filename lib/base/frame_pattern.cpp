#include "lib/base/frame_pattern.h"

#include <filesystem>
#include <map>

#include "lib/base/fail.h"
#include "lib/base/files.h"
#include "lib/base/text.h"

namespace ssfx {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kDigits = "0123456789";
constexpr int kMostPadding = 32;

struct Placeholder {
  size_t size = 0;
  int padding = 1;
};

std::optional<Placeholder> placeholder_at(std::string_view text) {
  const auto end_of = [&](std::string_view letters, size_t from) {
    return std::min(text.find_first_not_of(letters, from), text.size());
  };
  const auto padding = [&](size_t from, size_t end) {
    return std::min(parse_integer(text.substr(from, end - from)).value_or(1), kMostPadding);
  };
  if (text.starts_with('#')) return Placeholder{end_of("#", 0), static_cast<int>(end_of("#", 0))};
  if (text.starts_with("$F"))
    return Placeholder{end_of(kDigits, 2), padding(2, end_of(kDigits, 2))};
  if (text.starts_with('%')) {
    const size_t end = end_of(kDigits, 1);
    if (text.substr(end).starts_with('d')) return Placeholder{end + 1, padding(1, end)};
  }
  return std::nullopt;
}

}  // namespace

std::optional<FramePattern> FramePattern::parse(std::string_view path) {
  std::optional<FramePattern> last;
  for (size_t at = path.rfind('/') + 1; at < path.size(); ++at) {
    if (const auto place = placeholder_at(path.substr(at))) {
      last = {std::string(path.substr(0, at)), std::string(path.substr(at + place->size)),
              place->padding};
      at += place->size - 1;
    }
  }
  return last;
}

std::string FramePattern::path(int frame) const {
  return fmt::format("{}{:0{}}{}", before, frame, std::max(padding, 1), after);
}

std::vector<FramePattern::Match> FramePattern::find() const {
  const std::string folder = before.substr(0, before.rfind('/') + 1);
  std::map<int, Strings> files;
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder.empty() ? "." : folder, ignored)) {
    const std::string name = folder + entry.path().filename().string();
    if (name.size() <= before.size() + after.size()) continue;
    if (!name.starts_with(before) || !name.ends_with(after)) continue;
    const std::string number =
        name.substr(before.size(), name.size() - before.size() - after.size());
    if (number.find_first_not_of("-0123456789") != std::string::npos) continue;
    if (const auto frame = parse_integer(number)) files[*frame].push_back(name);
  }
  std::vector<Match> matches;
  for (const auto& [frame, names] : files) {
    const bool exact = contains(names, path(frame));
    if (!exact && names.size() > 1) {
      fail<UsageError>("{} are all frame {}; pad the pattern as the one you want is padded",
                       join(names), frame);
    }
    matches.push_back({frame, exact ? path(frame) : names.front()});
  }
  return matches;
}

std::string path_for_frame(const std::string& path, int frame) {
  const auto pattern = FramePattern::parse(path);
  if (!pattern || file_exists(path)) return path;
  if (!file_exists(pattern->path(frame))) {
    for (const auto& match : pattern->find()) {
      if (match.frame == frame) return match.path;
    }
  }
  return pattern->path(frame);
}

std::optional<int> frame_in_name(std::string_view path) {
  const std::string stem = fs::path(path).stem();
  size_t start = stem.find_last_not_of(kDigits) + 1;
  // A dash is a sign only after a separator: shot.-0003, but not shot-0003.
  if (start >= 1 && stem[start - 1] == '-' &&
      (start == 1 || stem[start - 2] == '.' || stem[start - 2] == '_')) {
    --start;
  }
  return parse_integer(stem.substr(start));
}

}  // namespace ssfx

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

/// The numbers in a file's stem.
struct NumberedName {
  struct Number {
    size_t start, size;
    std::optional<int> value;
    bool is_version;
  };

  explicit NumberedName(std::string_view whole) : path(whole) {
    const size_t first = path.rfind('/') + 1;
    const size_t stem_end = first + fs::path(path).stem().string().size();
    const auto is_separator = [&](size_t at) {
      return at + 1 == first || std::string_view("._-").find(path[at]) != std::string::npos;
    };
    for (size_t start = path.find_first_of(kDigits, first); start < stem_end;) {
      const size_t end = std::min(path.find_first_not_of(kDigits, start), stem_end);
      // A dash is a sign only after a separator: shot.-0003, but not shot-0003.
      if (start > first && path[start - 1] == '-' && is_separator(start - 2)) --start;
      const bool is_version =
          start > first && (path[start - 1] | 0x20) == 'v' && is_separator(start - 2);
      numbers.push_back(
          {start, end - start, parse_integer(path.substr(start, end - start)), is_version});
      if (end == stem_end) frame = numbers.size() - 1;
      start = path.find_first_of(kDigits, end);
    }
    if (frame > 0 && numbers[*frame].is_version) {  // d.1001_v002
      const Number& before = numbers[*frame - 1];
      if (before.start + before.size + 2 == numbers[*frame].start && is_separator(before.start - 1))
        --*frame;
    }
  }

  /// The path with a '#' for each of those numbers.
  std::string without(size_t from, size_t to) const {
    std::string text = path;
    while (to-- > from) text.replace(numbers[to].start, numbers[to].size, "#");
    return text;
  }

  std::string path;
  std::vector<Number> numbers;
  /// Which of them is the frame's.
  std::optional<size_t> frame;
};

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
  const NumberedName name(path);
  return name.frame ? name.numbers[*name.frame].value : std::nullopt;
}

std::vector<NumberedFile> number_files(const Strings& paths) {
  std::vector<NumberedName> names(paths.begin(), paths.end());
  // By their count of numbers too, since a name may have a '#' of its own.
  std::map<std::pair<std::string, size_t>, std::vector<NumberedName*>> alike;
  for (NumberedName& name : names)
    alike[{name.without(0, name.numbers.size()), name.numbers.size()}].push_back(&name);
  for (const auto& entry : alike) {
    const std::vector<NumberedName*>& group = entry.second;
    const NumberedName& first = *group.front();
    const auto varies = [&](size_t at) {
      return std::ranges::any_of(group, [&](const NumberedName* name) {
        return name->numbers[at].value != first.numbers[at].value;
      });
    };
    if (first.frame && varies(*first.frame)) continue;
    // cam1.0001 and cam2.0001 are two sequences, and d.1001_take2 and d.1002_take2 are one.
    const size_t least_digits = first.frame && !first.numbers[*first.frame].is_version
                                    ? first.numbers[*first.frame].size
                                    : 0;
    for (size_t at = first.numbers.size(); at-- > 0;) {
      if (!varies(at) || first.numbers[at].is_version || first.numbers[at].size < least_digits)
        continue;
      for (NumberedName* name : group) name->frame = at;
      break;
    }
  }
  std::vector<NumberedFile> files;
  for (const NumberedName& name : names) {
    const auto number = name.frame ? name.numbers[*name.frame].value : std::nullopt;
    files.push_back(
        {name.path, number, number ? name.without(*name.frame, *name.frame + 1) : name.path});
  }
  return files;
}

}  // namespace ssfx

#include "cli/diff/pairs.h"

#include <filesystem>
#include <map>
#include <set>

#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"

namespace ssfx {
namespace {

namespace fs = std::filesystem;

std::optional<FramePattern> as_pattern(const std::string& path) {
  return file_exists(path) ? std::nullopt : FramePattern::parse(path);
}

std::string file_name(const std::string& path) { return fs::path(path).filename(); }

std::vector<FilePair> pair_folders(const std::string& expected, const std::string& actual) {
  std::set<std::string> names;
  for (const std::string& folder : {expected, actual}) {
    if (!is_folder(folder)) continue;
    try {
      for (const auto& entry : fs::recursive_directory_iterator(folder)) {
        const std::string name = entry.path().lexically_relative(folder);
        const bool hidden = name.starts_with('.') || name.find("/.") != std::string::npos;
        if (!hidden && has_image_extension(name) && !entry.is_directory()) names.insert(name);
      }
    } catch (const fs::filesystem_error& error) {
      fail<UsageError>("{}: cannot list it: {}", folder, error.code().message());
    }
  }
  std::vector<FilePair> pairs;
  pairs.reserve(names.size());
  for (const auto& [name, number, sequence] : number_files({names.begin(), names.end()})) {
    pairs.push_back(
        {name,
         resolve_path(expected, name),
         resolve_path(actual, name),
         {.number = number.value_or(static_cast<int>(pairs.size()) + 1), .file_name = name}});
  }
  return pairs;
}

std::vector<FilePair> pair_sequences(const FramePattern& expected, const FramePattern& actual) {
  std::map<int, FilePair> frames;
  const auto pair_of = [&](int frame) -> FilePair& {
    return frames.try_emplace(frame, FilePair{"", expected.path(frame), actual.path(frame)})
        .first->second;
  };
  for (const auto& match : expected.find()) pair_of(match.frame).expected = match.path;
  for (const auto& match : actual.find()) pair_of(match.frame).actual = match.path;
  std::vector<FilePair> pairs;
  for (auto& [frame, pair] : frames) {
    pair.name = file_name(pair.actual);
    pair.place = {.number = frame, .file_name = pair.name};
    pairs.push_back(pair);
  }
  return pairs;
}

}  // namespace

std::vector<FilePair> pair_files(const std::string& expected, const std::string& actual,
                                 bool may_create) {
  const auto is_folder_name = [](const std::string& path) {
    return is_folder(path) || path.ends_with('/');
  };
  for (const std::string* side : {&expected, &actual}) {
    const auto pattern = as_pattern(*side);
    if (file_exists(*side) || (side == &expected && may_create) ||
        (pattern && !pattern->find().empty()))
      continue;
    fail<UsageError>("{}: {}{}", *side,
                     pattern ? "no frame on disk matches the pattern" : "no such file or folder",
                     side == &expected ? "; --update makes it" : "");
  }
  if (is_folder(actual) &&
      (is_folder(expected) || (!file_exists(expected) && !as_pattern(expected)))) {
    std::vector<FilePair> pairs = pair_folders(expected, actual);
    if (pairs.empty()) fail<UsageError>("{} and {} hold no image", expected, actual);
    return pairs;
  }
  // A folder beside a file or sequence holds one of the same name.
  const std::string left =
      is_folder_name(expected) ? resolve_path(expected, file_name(actual)) : expected;
  const std::string right =
      is_folder_name(actual) ? resolve_path(actual, file_name(expected)) : actual;
  const auto left_pattern = as_pattern(left);
  const auto right_pattern = as_pattern(right);
  if (left_pattern && right_pattern) return pair_sequences(*left_pattern, *right_pattern);
  if (left_pattern || right_pattern)
    fail<UsageError>("{} and {}: one is a sequence and the other a file", left, right);
  return {{file_name(right),
           left,
           right,
           {.number = frame_in_name(right).value_or(1), .file_name = file_name(right)}}};
}

}  // namespace ssfx

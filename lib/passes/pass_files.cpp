#include "lib/passes/pass_files.h"

#include <filesystem>

#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"
#include "lib/formats/image_reader.h"
#include "lib/passes/renderers.h"

namespace ssfx {

namespace {

namespace fs = std::filesystem;

/// The words of a name, without the frame's number: "shot", "z" for shot.Z.0003.
Strings words_of(std::string name, std::optional<int> number) {
  for (size_t end = name.size();
       number && (end = name.find_last_of("0123456789", end)) != std::string::npos;) {
    const size_t start = name.find_last_not_of("0123456789", end) + 1;
    if (parse_integer(name.substr(start, end + 1 - start)) == std::abs(*number)) {
      name.replace(start, end + 1 - start, ".");
      break;
    }
    if (start == 0) break;
    end = start - 1;
  }
  std::ranges::replace_if(
      name, [](char letter) { return letter == '_' || letter == '-' || letter == ' '; }, '.');
  Strings words = split(lower(name), '.');
  std::erase(words, "");
  return words;
}

struct Claim {
  const PassName* entry = nullptr;
  std::string name;
  /// Words that are neither the pass's nor the frame's, and those that are the frame's.
  size_t foreign = 0, shared = 0;

  auto rank() const { return std::tuple(entry->guessed, foreign, ~shared, entry); }
};

/// The run of words that best names a pass.
std::optional<Claim> claim_of(Strings words, const Strings& frame_words) {
  const size_t shared =
      std::erase_if(words, [&](const std::string& word) { return contains(frame_words, word); });
  std::optional<Claim> best;
  for (size_t first = 0; first < words.size(); ++first) {
    for (size_t count = 1; first + count <= words.size(); ++count) {
      const std::string name = join(slice(words, first, count), "_");
      const Claim claim{find_pass_name(name, false), name, words.size() - count, shared};
      if (claim.entry != nullptr && (!best || claim.rank() < best->rank())) best = claim;
    }
  }
  return best;
}

/// With each, the name of the folder inside that it lies in.
std::vector<std::pair<fs::path, std::string>> files_of_frame(const std::string& folder,
                                                             std::optional<int> number) {
  std::vector<std::pair<fs::path, std::string>> files;
  std::error_code error;
  const std::string digits = number ? std::to_string(std::abs(*number)) : "";
  const auto options = fs::directory_options::follow_directory_symlink |
                       fs::directory_options::skip_permission_denied;
  for (fs::recursive_directory_iterator entry(folder, options, error), end; !error && entry != end;
       entry.increment(error)) {
    if (entry.depth() == 1) entry.disable_recursion_pending();
    const std::string name = entry->path().filename();
    if (name.find(digits) != std::string::npos && !name.starts_with('.') &&
        has_image_extension(name) && frame_in_name(name) == number)
      files.emplace_back(entry->path(),
                         entry.depth() == 1 ? entry->path().parent_path().filename() : "");
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace

ByRole<PassFile> find_pass_files(const std::string& folder, const std::string& frame_path,
                                 int frame_number, bool mist_is_depth) {
  const bool is_file = file_exists(frame_path);
  const std::optional<int> number = is_file ? frame_in_name(frame_path) : frame_number;
  const Strings frame_words = is_file ? words_of(fs::path(frame_path).stem(), number) : Strings{};
  // A frame that is called shot.beauty takes nothing from other_shot.depth.
  const bool names_its_shot = std::ranges::any_of(
      frame_words, [](const std::string& word) { return find_pass_name(word) == nullptr; });
  ByRole<PassFile> found;
  ByRole<std::optional<Claim>> claims;
  for (const auto& [path, inside] : files_of_frame(folder, number)) {
    Strings words = words_of(path.stem(), number);
    for (const std::string& word : words_of(inside, {})) {
      if (!contains(words, word)) words.push_back(word);
    }
    const std::optional<Claim> claim = claim_of(words, frame_words);
    if (!claim || file_identity(path) == file_identity(frame_path)) continue;
    const bool is_mist = claim->entry->depth == DepthKind::kMist;
    const bool is_other_shots =
        names_its_shot && claim->foreign > 0 &&
        claim->shared < frame_words.size() - (frame_words.size() > 1 ? 1 : 0);
    if (is_other_shots || (claim->entry->role == Role::kDepth && is_mist != mist_is_depth))
      continue;
    const Role role = claim->entry->role;
    if (claims[role] && claims[role]->rank() == claim->rank()) found[role].rivals.push_back(path);
    if (claims[role] && claims[role]->rank() <= claim->rank()) continue;
    claims[role] = claim;
    found[role] = {path, claim->name, claim->entry->guessed || claim->foreign > 0};
  }
  return found;
}

}  // namespace ssfx

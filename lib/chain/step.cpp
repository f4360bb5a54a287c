#include "lib/chain/step.h"

#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"

namespace ssfx {
namespace {

/// Checks that the files which the step names are there. Returns a frame that its sequences have.
int check_files(const Step& step) {
  int frame = 1;
  for (const auto& [name, value] : step.arguments.words) {
    const auto spec = std::ranges::find(step.type->options, name, &OptionSpec::name);
    // A form other than FILE stands for more than a path, and is left to its effect.
    if (spec == step.type->options.end() || spec->form != "FILE") continue;
    const std::string path = resolve_path(step.arguments.folder, value);
    if (file_exists(path)) continue;
    const auto pattern = FramePattern::parse(path);
    const auto matches = pattern ? pattern->find() : std::vector<FramePattern::Match>{};
    if (matches.empty()) fail<UsageError>("--{}: {}: no such file", name, path);
    frame = matches.front().frame;
  }
  return frame;
}

}  // namespace

void rethrow_with(const std::string& prefix) {
  try {
    throw;
  } catch (const UsageError& error) {
    throw UsageError(prefix + error.what());
  } catch (const FileError& error) {
    throw FileError(prefix + error.what());
  } catch (const FrameError& error) {
    throw FrameError(prefix + error.what());
  }
}

void Step::check() const try {
  Options options(arguments, check_files(*this));
  type->make(options)->check();
  BlendOptions{options}.check();
} catch (const Error& error) {
  throw UsageError(label() + error.what());
}

std::pair<std::string, std::optional<std::string>> split_option(const std::string& word) {
  const size_t start = std::min<size_t>(word.find_first_not_of('-'), 2);
  const size_t equals = word.find('=');
  if (equals == std::string::npos) return {word.substr(std::min(start, word.size())), std::nullopt};
  return {word.substr(start, equals - start), word.substr(equals + 1)};
}

std::string take_value(const Strings& words, size_t& at, std::string_view form) {
  const std::string& word = words[at++];
  const auto [name, attached] = split_option(word);
  if (form.empty() && attached) fail<UsageError>("--{} takes no value", name);
  if (form.empty() || attached) return attached.value_or("");
  if (form == kOptionalNumber) {
    const auto is_numeric = [](const std::string& next) {
      return next != "-" && next.find_first_not_of("0123456789+-.,e@:") == std::string::npos;
    };
    return at < words.size() && is_numeric(words[at]) ? words[at++] : "";
  }
  if (at == words.size() || words[at].starts_with("--") || words[at] == "-o") {
    fail<UsageError>("{} needs a value: {}", word, form);
  }
  return words[at++];
}

void take_option(Step& step, const Strings& words, size_t& at, const Strings& other_options) try {
  const std::string name = split_option(words[at]).first;
  const std::vector<OptionSpec> specs = step.type->all_options();
  const auto spec = std::ranges::find(specs, name, &OptionSpec::name);
  if (spec != specs.end() && words[at].starts_with("--")) {
    step.arguments.words.emplace_back(name, take_value(words, at, spec->form));
    return;
  }
  const std::vector<OptionSpec> shared = blend_options();
  if (spec == specs.end() && std::ranges::count(shared, name, &OptionSpec::name) > 0) {
    fail<UsageError>("takes no --{}, since it changes the size or number of frames", name);
  }
  Strings known;
  for (const OptionSpec& each : specs) known.emplace_back(each.name);
  known.insert(known.end(), other_options.begin(), other_options.end());
  const std::string nearest = suggestion(name, known, "--");
  fail<UsageError>(
      "has no option {}{}", words[at],
      nearest.empty() ? fmt::format("; see ssfx {} --help", step.type->about.name) : nearest);
} catch (const Error&) {
  rethrow_with(step.label());
}

}  // namespace ssfx

#include "lib/chain/step.h"

#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"
#include "lib/frame_io/frame_reader.h"

namespace ssfx {
namespace {

/// Checks that the files which the step names are there. Returns a frame that its sequences have.
int check_files(const Step& step) {
  int frame = 1;
  for (const auto& [name, value] : step.arguments.words) {
    const auto spec = std::ranges::find(step.type->options, name, &OptionSpec::name);
    // A form other than FILE stands for more than a path, and is left to its effect.
    if (spec == step.type->options.end() || !index_among("FILE|FILE[:LAYER]", spec->form)) continue;
    std::string path = resolve_path(step.arguments.folder, value);
    if (spec->form != "FILE") path = split_layer(path).first;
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
  Options options(arguments, {check_files(*this)});
  type->make(options)->check();
  BlendOptions{options}.check();
} catch (const Error& error) {
  throw UsageError(label() + error.what());
}

OptionList Step::options() {
  OptionList list;
  for (const OptionSpec& spec : type->all_options()) {
    list.add({spec.name, spec.form, spec.help, [this, name = spec.name](const std::string& value) {
                arguments.words.emplace_back(name, value);
              }});
  }
  return list;
}

void Step::take(const Strings& words, const Strings& other_options) try {
  const OptionList list = options();
  const Strings others = list.parse(words, [&](const std::string& word) {
    const std::string name = option_name(word);
    if (!type->about.blends() && std::ranges::count(blend_options(), name, &OptionSpec::name) > 0) {
      fail<UsageError>("takes no --{}, since it changes the size or number of frames", name);
    }
    Strings known = list.names();
    known.insert(known.end(), other_options.begin(), other_options.end());
    const std::string nearest = suggestion(name, known, "--");
    fail<UsageError>(
        "has no option {}{}", word,
        nearest.empty() ? fmt::format("; see ssfx {} --help", type->about.name) : nearest);
  });
  if (!others.empty() || contains(words, "--")) fail<UsageError>("has no option {}", words[0]);
} catch (const Error&) {
  rethrow_with(label());
}

std::string Step::spelled() const {
  std::string text(type->about.name);
  for (const auto& [name, value] : arguments.words) {
    text += fmt::format(" --{}{}", name, value.empty() ? "" : " " + shell_quoted(value));
  }
  return text;
}

}  // namespace ssfx

#include "lib/chain/chain_file.h"

#include <filesystem>

#include "lib/base/fail.h"
#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"
#include "lib/base/text_file.h"
#include "lib/chain/looks.h"
#include "lib/chain/statements.h"
#include "lib/formats/image_reader.h"
#include "lib/frame_io/frame_reader.h"

namespace ssfx {

namespace {

namespace fs = std::filesystem;

/// Parses the step's values so far, so that a wrong one is reported with the line that it is on.
void check_values(const Step& step) try {
  Options options(step.arguments);
  step.type->make(options);
  [[maybe_unused]] const BlendOptions blend{options};
} catch (const Error&) {
  rethrow_with(step.label());
}

bool is_declaration(const Statement& statement) {
  return !statement.words.empty() && statement.words[0] == "param";
}

bool names_image(const std::string& source) {
  return has_image_extension(split_layer(source).first);
}

/// Reads one file. Its structure is settled before any parameter is replaced, so a value can only
/// ever be a value.
class LookParser {
 public:
  /// `includers` are the files on the way to this one.
  LookParser(Catalog catalog, std::string name, std::string folder, const Settings& settings,
             Strings includers)
      : catalog_(catalog),
        name_(std::move(name)),
        folder_(std::move(folder)),
        settings_(settings),
        includers_(std::move(includers)) {}

  static Look read(const std::string& name, const std::string& folder, Catalog catalog,
                   const Settings& settings, Strings includers) try {
    const std::string path = find_look(name, folder);
    for (auto first = includers.begin(); first != includers.end(); ++first) {
      if (file_identity(*first) == file_identity(path))
        fail<UsageError>("--chain {}: the files form a cycle: {} -> {}", name,
                         join({first, includers.end()}, " -> "), path);
    }
    const std::string text = read_text_file(path);
    if (text.find_first_not_of(" \t\n") == std::string::npos)
      fail<UsageError>("{}: the chain file is empty", path);
    includers.push_back(path);
    return LookParser(catalog, path, fs::path(path).parent_path(), settings, std::move(includers))
        .parse(text);
  } catch (const FileError& error) {
    throw UsageError(error.what());
  }

  Look parse(std::string_view text) && {
    look_.parameters = declared_parameters(text, name_);
    for (const auto& [name, fallback, help] : look_.parameters)
      values_[name] = settings_.contains(name) ? settings_.at(name) : expanded(fallback);
    for (const Statement& statement : statements_of(text, name_)) {
      if (!is_declaration(statement)) take_statement(statement);
    }
    for (const Step& step : look_.chain) step.check();
    return std::move(look_);
  }

 private:
  struct Option {
    std::string name, value;
    /// Whether the value starts with what --set gave, so that a path in it is not this file's.
    bool from_outside = false;
    /// Whether it is a parameter that is empty.
    bool is_left_out = false;
  };

  std::string expanded(const std::string& word) const {
    std::string result;
    for (size_t at = 0; at < word.size();) {
      const size_t end = word.compare(at, 2, "${") == 0 ? word.find('}', at) : std::string::npos;
      const auto value = end == std::string::npos ? values_.end()
                                                  : values_.find(word.substr(at + 2, end - at - 2));
      result += value == values_.end() ? word.substr(at, 1) : value->second;
      at = value == values_.end() ? at + 1 : end + 1;
    }
    return result;
  }

  /// Takes the option at `at`, which is one of the list's, and its value.
  Option take_option(const OptionList& list, const Strings& words, size_t& at) const {
    const std::string& word = words[at];
    const bool takes_parameter = list.find(word)->form == kOptionalNumber &&
                                 word.find('=') == std::string::npos && at + 1 < words.size() &&
                                 !is_option(words[at + 1]) &&
                                 expanded(words[at + 1]) != words[at + 1];
    const size_t length = takes_parameter ? 2 : list.length_at(words, at);
    const size_t equals = word.find('=');
    const std::string written = length == 2                   ? words[at + 1]
                                : equals == std::string::npos ? ""
                                                              : word.substr(equals + 1);
    at += length;
    const std::string value = expanded(written);
    return {
        option_name(word), value,
        written.starts_with("${") && settings_.contains(written.substr(2, written.find('}') - 2)),
        value.empty() && !written.empty()};
  }

  std::string path_in(const Option& option) const {
    return option.from_outside ? option.value : resolve_path(folder_, option.value);
  }

  void take_effect_option(const Strings& words, size_t& at, const std::string& origin) {
    Step& step = look_.chain.back();
    const std::string first_line = std::exchange(step.origin, origin);
    const OptionList list = step.options();
    const size_t first = at;
    if (list.find(words[at]) == nullptr) step.take({words[at]}, file_options().names());
    Option option = take_option(list, words, at);
    const Strings written = slice(words, first, at - first);
    const auto spec = std::ranges::find(step.type->options, option.name, &OptionSpec::name);
    const bool is_path = names_image(option.value) ||
                         (spec != step.type->options.end() && spec->kind == OptionKind::kFile &&
                          option.value.find('.') != std::string::npos &&
                          option.value.find("://") == std::string::npos);
    if (option.from_outside && is_path) option.value = fs::absolute(option.value);
    if (!option.is_left_out)
      step.take(expanded(written.back()) == written.back()
                    ? written
                    : Strings{fmt::format("--{}={}", option.name, option.value)});
    check_values(step);
    step.origin = first_line;
  }

  static OptionList file_options() {
    OptionList list = declared_options<ReadOptions>();
    list.add({"chain", "FILE"});
    list.add({"set", "NAME=VALUE"});
    return list;
  }

  void take_reading_option(Option option) {
    if (option.name == "camera" || option.name == "passes") option.value = path_in(option);
    if (const size_t source = option.value.find('=') + 1;
        option.name == "pass" && names_image(option.value.substr(source)))
      option.value =
          option.value.substr(0, source) + resolve_path(folder_, option.value.substr(source));
    ReadOptions().options().set(option.name, option.value);
    look_.reading.insert(look_.reading.begin(), option.name + "=" + option.value);
  }

  /// The file of a --chain, with the --set options that follow it.
  void include(const Option& chain, const Strings& words, size_t& at) {
    Settings own;
    while (at < words.size() && words[at].starts_with("--") && option_name(words[at]) == "set")
      add_setting(own, take_option(file_options(), words, at).value);
    Settings all = settings_;
    all.insert(own.begin(), own.end());
    Look inner = read(chain.value, chain.from_outside ? "" : folder_, catalog_, all, includers_);
    inner.check_settings(own);
    look_.append(std::move(inner));
  }

  void take_file_option(const Strings& words, size_t& at) {
    const OptionList list = file_options();
    const std::string& word = words[at];
    if (list.length_at(words, at) == 1) list.check_alone(word);
    const Option option = take_option(list, words, at);
    if (list.find(word)->form.empty() && !option.value.empty())
      fail<UsageError>("--{} takes no value", option.name);
    if (option.name == "set") fail<UsageError>("--set goes right after the --chain that it is for");
    if (option.is_left_out) return;
    option.name == "chain" ? include(option, words, at) : take_reading_option(option);
  }

  void take_statement(const Statement& statement) {
    const Strings& words = statement.words;
    bool in_effect = false;
    for (size_t at = 0; at < words.size();) {
      const std::string origin = origin_of(name_, statement.lines[at]);
      if (const EffectType* type = find_effect(catalog_, words[at])) {
        look_.chain.push_back({type, {.folder = folder_}, origin});
        in_effect = true;
        ++at;
      } else if (!words[at].starts_with('-')) {
        fail<UsageError>("{}'{}' is not an effect{}", origin, words[at],
                         suggestion(words[at], effect_names(catalog_)));
      } else if (file_options().find(words[at]) != nullptr) {
        in_effect = in_effect && option_name(words[at]) != "chain";
        try {
          take_file_option(words, at);
        } catch (const Error&) {
          rethrow_with(origin);
        }
      } else if (!in_effect) {
        fail<UsageError>(
            "{}a line starts with an effect, not {}; to continue the line above, end it with a "
            "backslash",
            origin, words[at]);
      } else {
        take_effect_option(words, at, origin);
      }
    }
  }

  Catalog catalog_;
  std::string name_, folder_;
  const Settings& settings_;
  Strings includers_;
  Settings values_;
  Look look_;
};

}  // namespace

void add_setting(Settings& settings, const std::string& text) {
  const size_t equals = text.find('=');
  if (equals == 0 || equals == std::string::npos)
    fail<UsageError>("--set: '{}' is not NAME=VALUE", text);
  settings[text.substr(0, equals)] = text.substr(equals + 1);
}

void Look::append(Look other) {
  std::ranges::move(other.chain, std::back_inserter(chain));
  std::ranges::move(other.reading, std::back_inserter(reading));
  for (Parameter& parameter : other.parameters) {
    if (std::ranges::count(parameters, parameter.name, &Parameter::name) == 0)
      parameters.push_back(std::move(parameter));
  }
}

void Look::check_settings(const Settings& settings) const {
  Strings names;
  for (const Parameter& parameter : parameters) names.push_back(parameter.name);
  for (const auto& [name, value] : settings) {
    if (contains(names, name)) continue;
    fail<UsageError>("--set: no chain file has a parameter '{}'{}{}", name,
                     names.empty() ? "" : fmt::format(" (they have {})", join(names)),
                     suggestion(name, names));
  }
}

std::vector<Parameter> declared_parameters(std::string_view text, const std::string& name) {
  std::vector<Parameter> parameters;
  for (const Statement& statement : statements_of(text, name)) {
    if (!is_declaration(statement)) continue;
    const Strings& words = statement.words;
    const std::string origin = origin_of(name, statement.lines[0]);
    if (words.size() != 3)
      fail<UsageError>(
          "{}write param NAME DEFAULT, with quotes around a default that is empty or has spaces",
          origin);
    if (words[1].empty() || lower(words[1]).find_first_not_of(
                                "abcdefghijklmnopqrstuvwxyz0123456789_-") != std::string::npos)
      fail<UsageError>("{}'{}' cannot name a parameter; use letters, digits, - and _", origin,
                       words[1]);
    if (std::ranges::count(parameters, words[1], &Parameter::name) > 0)
      fail<UsageError>("{}the parameter '{}' is declared twice", origin, words[1]);
    parameters.push_back({words[1], words[2], statement.comment});
  }
  return parameters;
}

Look parse_look(std::string_view text, Catalog catalog, const std::string& name,
                const std::string& folder, const Settings& settings) {
  return LookParser(catalog, name, folder, settings, {}).parse(text);
}

Look read_look(const std::string& name, Catalog catalog, const Settings& settings) {
  return LookParser::read(name, "", catalog, settings, {});
}

}  // namespace ssfx

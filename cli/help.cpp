#include "cli/help.h"

#include <nlohmann/json.hpp>

#include "cli/call.h"
#include "cli/diff/diff.h"
#include "cli/info.h"
#include "cli/looks.h"
#include "filters/catalog.h"
#include "lib/simd/dispatch.h"

namespace ssfx {
namespace {

std::string help_row(const std::string& term, std::string_view text, size_t column = 28) {
  const std::string start = fmt::format("  {:{}}", term, column - 2);
  return start + (term.size() + 3 > column ? "\n" + std::string(column, ' ') : "") +
         wrapped(text, column) + "\n";
}

std::string help_rows(const OptionList& options) {
  std::string text;
  for (const CommandOption& option : options) text += help_row(spelled(option), option.help);
  return text;
}

std::string effect_help(const EffectType& type) {
  const About& about = type.about;
  std::string details(about.details);
  std::erase(details, '`');
  std::string text =
      fmt::format("ssfx {}: {}\n\n{}\n\n", about.name, about.summary, wrapped(details));
  if (!about.needs.empty()) text += fmt::format("Needs: {}\n\n", join(split(about.needs, ',')));
  text += "Options:\n";
  for (const OptionSpec& spec : type.all_options())
    text += help_row(spelled(spec.name, spec.form), described(spec));
  return text + fmt::format("\nExample:\n  {}\n", example_command(type));
}

Json option_json(const OptionSpec& spec) {
  Json json{{"name", spec.name},  {"help", spec.help},
            {"default", nullptr}, {"type", name_in(kOptionKindNames, spec.kind)},
            {"value", spec.form}, {"repeats", spec.repeats}};
  if (spec.kind == OptionKind::kFlag) json["default"] = false;
  if (spec.kind == OptionKind::kChoice) json["default"] = spec.default_text();
  if (spec.kind == OptionKind::kChoice || spec.kind == OptionKind::kChoices)
    json["choices"] = split(spec.form, '|');
  const auto number = [&](float value) {
    return spec.kind == OptionKind::kInteger ? Json(std::lround(value)) : json_number(value);
  };
  for (const float value : spec.fallback) {
    json["default"].push_back(number(value));
  }
  if (spec.fallback.size() == 1) json["default"] = number(spec.fallback[0]);
  if (spec.is_numeric())
    json.update({{"min", number(spec.range.least)},
                 {"max", number(spec.range.most)},
                 {"unit", spec.range.unit}});
  return json;
}

}  // namespace

std::string spelled(std::string_view name, std::string_view value) {
  return fmt::format("--{}{}{}", name, value.empty() ? "" : " ", value);
}

std::string spelled(const CommandOption& option) {
  return (option.letter == 0 ? "" : fmt::format("-{}, ", option.letter)) +
         spelled(option.name, option.form);
}

std::string unit_and_range(const OptionSpec& spec) {
  Strings facts;
  const auto [least, most, unit] = spec.range;
  if (!unit.empty()) facts.emplace_back(unit);
  // Wider bounds only keep arithmetic finite.
  if (spec.is_numeric() && most <= 2000 && !unit.starts_with("0..1"))
    facts.push_back(fmt::format("{:g} to {:g}", least, most));
  return join(facts);
}

std::string described(const OptionSpec& spec) {
  Strings facts;
  if (!unit_and_range(spec).empty()) facts.push_back(unit_and_range(spec));
  if (!spec.default_text().empty()) facts.push_back("default: " + spec.default_text());
  if (spec.bare) facts.push_back(fmt::format("alone: {:g}", *spec.bare));
  if (spec.repeats) facts.emplace_back("repeats");
  return facts.empty() ? std::string(spec.help)
                       : fmt::format("{} [{}]", spec.help, join(facts, "; "));
}

std::string example_command(const EffectType& type) {
  return fmt::format("ssfx test_images/courtyard-small.exr {} {} -o out.png", type.about.name,
                     type.about.example);
}

std::string general_help() {
  std::string text = "ssfx applies screen-space effects to rendered EXR frames.\n\nUsage:\n";
  for (const std::string& line : split(kUsage, '\n')) text += "  " + line + "\n";
  text +=
      "\n  ssfx frame.exr fog dof --focus 6 --fstop 1.4 bloom tonemap -o frame.png\n"
      "  ssfx shot.####.exr dof --focus 2@1:12@48 -o pulled/shot.####.exr\n";
  text += "\n" + wrapped(kValues) +
          "\n\nEffects, which run in the order written and take --mix and --mask:\n";
  Strings names;
  for (const EffectType& type : catalog()) {
    names.emplace_back(type.about.name);
    if (&type != &catalog().back() && (&type + 1)->family == type.family) continue;
    text += help_row(std::string(type.family), join(std::exchange(names, {})));
  }
  return text + "\nRunning:\n" + help_rows(declared_options<Call>()) + "\nWriting:\n" +
         help_rows(declared_options<WriteOptions>()) +
         "\nReading, where a file does not say or says wrong:\n" +
         help_rows(declared_options<ReadOptions>()) +
         fmt::format("\nExit status: {}.\n", kStatuses);
}

std::optional<std::string> asked_for_help(const Strings& words) {
  if (words[0] == "--version" || words[0] == "-V")
    return fmt::format("ssfx {} ({})\n", SSFX_VERSION, join(vector_targets()));
  auto flag = std::ranges::find_if(
      words, [](const std::string& word) { return word == "--help" || word == "-h"; });
  if (std::find(words.begin(), flag, "--") != flag) flag = words.end();
  const bool as_command = words[0] == "help" && !file_exists("help");
  if (flag == words.end() && !as_command) return std::nullopt;
  const Strings topics = as_command || flag == words.begin()
                             ? Strings(words.begin() + 1, words.end())
                             : Strings(words.begin(), flag);
  if (topics.empty()) return general_help();
  if (topics[0] == "diff") {
    return "ssfx diff EXPECTED ACTUAL\n\nCompares two files, sequences or folders, all channels by "
           "name. Exit status: 0 the same;\n"
           "1 different; 2 something could not be read.\n\nOptions:\n" +
           help_rows(declared_options<DiffCall>());
  }
  if (topics[0] == "info") {
    return "ssfx info FILE... [--json]\n\nShows what ssfx makes of a file, and why: its passes, "
           "its camera, and the effects that lack\n"
           "something.\n\nOptions:\n" +
           help_rows(declared_options<InfoCall>()) + help_rows(declared_options<ReadOptions>());
  }
  if (topics[0] == "effects")
    return "ssfx effects [--json]\n\nLists the effects; with --json, their options "
           "too.\n\nOptions:\n" +
           help_rows(declared_options<EffectsCall>());
  if (topics[0] == "looks") {
    return "ssfx looks [--json]\n\nLists the looks that --chain finds by name, with the parameters "
           "that --set takes.\nIt searches the folders in SSFX_LOOKS, and then the installed "
           "looks.\n\nOptions:\n" +
           help_rows(declared_options<LooksCall>());
  }
  for (auto word = topics.rbegin(); word != topics.rend(); ++word) {
    if (const EffectType* type = find_effect(catalog(), *word)) return effect_help(*type);
  }
  if (topics.size() == 1 && !is_option(topics[0]) && topics[0].find('.') == std::string::npos) {
    fail<UsageError>("'{}' is not an effect{}", topics[0],
                     suggestion(topics[0], effect_names(catalog())));
  }
  return general_help();
}

OptionList EffectsCall::options() {
  OptionList list;
  list.flag("json", json, "Prints the effects and their options as JSON");
  return list;
}

Status list_effects(const Strings& words) {
  EffectsCall call;
  if (const Strings others = call.options().parse(words, "ssfx effects"); !others.empty()) {
    fail<UsageError>("effects takes only --json, not '{}'", others.back());
  }
  std::string text;
  Json list = Json::array();
  std::string_view family;
  for (const EffectType& type : catalog()) {
    const About& about = type.about;
    if (std::exchange(family, type.family) != type.family) text += fmt::format("{}:\n", family);
    text += help_row(std::string(about.name), about.summary, 16);
    Json options = Json::array();
    for (const OptionSpec& spec : type.all_options()) options.push_back(option_json(spec));
    list.push_back({{"name", about.name},
                    {"summary", about.summary},
                    {"needs", about.needs.empty() ? Strings{} : split(about.needs, ',')},
                    {"example", example_command(type)},
                    {"family", type.family},
                    {"options", options}});
  }
  if (!call.json) {
    print(text);
  } else {
    print_json(list);
  }
  return Status::kDone;
}

}  // namespace ssfx

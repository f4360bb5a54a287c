#include "cli/generate/generate.h"
#include "cli/help.h"
#include "filters/catalog.h"

namespace ssfx {
namespace {

std::string camel_case(std::string_view name) {
  std::string result;
  for (const std::string& word : split(name, '-'))
    result += static_cast<char>(word[0] - 'a' + 'A') + word.substr(1);
  return result;
}

std::string member_name(const OptionSpec& spec) {
  return spec.name == "operator" ? "operator_" : join(split(spec.name, '-'), "_");
}

std::string member_type(const OptionSpec& spec) {
  switch (spec.kind) {
    case OptionKind::kFlag:
      return "bool";
    case OptionKind::kNumber:
      return "std::optional<double>";
    case OptionKind::kInteger:
      return "std::optional<int>";
    case OptionKind::kChoice:
      return fmt::format("std::optional<{}>", camel_case(spec.name));
    default:
      return spec.is_numeric() ? "Numbers" : "std::string";
  }
}

std::string effect_struct(const EffectType& type) {
  std::string members;
  std::string calls;
  for (const OptionSpec& spec : type.all_options()) {
    std::string names;
    if (spec.kind == OptionKind::kChoice) {
      Strings enumerators;
      for (const std::string& choice : split(spec.form, '|'))
        enumerators.push_back("k" + camel_case(choice));
      members +=
          fmt::format("  enum class {} {{ {} }};\n", camel_case(spec.name), join(enumerators));
      names = fmt::format(R"(, {{"{}"}})", join(split(spec.form, '|'), R"(", ")"));
    }
    const std::string form = member_type(spec) == "Numbers" || spec.kind == OptionKind::kChoices
                                 ? fmt::format("{}. ", spec.form)
                                 : "";
    members += fmt::format(
        "  /// {}{}\n  {} {}{{}};\n", form, described(spec),
        spec.repeats ? fmt::format("std::vector<{}>", member_type(spec)) : member_type(spec),
        member_name(spec));
    calls += fmt::format(R"(.with("{}", {}{}))", spec.name, member_name(spec), names);
  }
  return fmt::format(
      "/// {}.\nstruct {} {{\n{}\n  operator EffectCall() const {{ return EffectCall{{\"{}\"}}{}; "
      "}}\n}};\n\n",
      type.about.summary, camel_case(type.about.name), members, type.about.name, calls);
}

}  // namespace

std::string effects_header() {
  std::string text =
      "// Made by scripts/docs from the effects' declarations. Edit those, not this.\n//\n"
      "// One struct an effect, for `image.apply(fx::Fog{.density = 0.03})`. Members that are left "
      "out\n"
      "// keep their defaults. docs/effects.md has the maths.\n#pragma once\n\n"
      "#include \"ssfx/effect_call.h\"\n\nnamespace ssfx::fx {\n\n";
  for (const EffectType& type : catalog()) text += effect_struct(type);
  return text + "}  // namespace ssfx::fx\n";
}

}  // namespace ssfx

#include "cli/call.h"
#include "cli/diff/diff.h"
#include "cli/generate/generate.h"
#include "cli/help.h"
#include "cli/info.h"
#include "filters/catalog.h"

namespace ssfx {
namespace {

std::string roff(std::string_view text) {
  std::string result = "\\&";
  for (const char c : text) {
    const size_t special = std::string_view("\\-'`\n").find(c);
    result += special == std::string::npos ? std::string(1, c)
                                           : name_in("\\e|\\-|\\(aq||\n.br\n\\&", special);
  }
  return result;
}

std::string roff_item(const std::string& term, std::string_view text) {
  return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(term), roff(text));
}

std::string roff_items(const OptionList& options) {
  std::string page;
  for (const CommandOption& option : options) page += roff_item(spelled(option), option.help);
  return page;
}

std::string option_table(const std::vector<OptionSpec>& specs) {
  std::string table = "| option | default | unit, range | meaning |\n|---|---|---|---|\n";
  for (const OptionSpec& spec : specs) {
    table += fmt::format(
        "| `{}` | {} | {} | {}{}{} |\n", join(split(spelled(spec.name, spec.form), '|'), "\\|"),
        spec.default_text(), unit_and_range(spec), spec.help,
        spec.bare ? fmt::format(". Alone, {:g}", *spec.bare) : "", spec.repeats ? ". Repeats" : "");
  }
  return table;
}

}  // namespace

std::string man_page() {
  std::string page = fmt::format(
      ".TH SSFX 1 \"\" \"ssfx {}\"\n.ad l\n.SH NAME\nssfx \\- screen-space effects for rendered "
      "EXR frames\n"
      ".SH SYNOPSIS\n{}\n.SH DESCRIPTION\n{}\n.SH OPTIONS\n{}.SH OPTIONS OF INFO\n{}.SH OPTIONS OF "
      "DIFF\n{}.SH OPTIONS OF EFFECTS\n{}.SH EFFECTS\n"
      "Those that keep the size and number of frames take:\n",
      SSFX_VERSION, roff(kUsage), roff(kValues), roff_items(general_options()),
      roff_items(declared_options<InfoCall>()), roff_items(declared_options<DiffCall>()),
      roff_items(declared_options<EffectsCall>()));
  for (const OptionSpec& spec : blend_options())
    page += roff_item(spelled(spec.name, spec.form), described(spec));
  for (const EffectType& type : catalog()) {
    page += fmt::format(".SS {}\n{}. {}\n", roff(type.about.name), roff(type.about.summary),
                        roff(type.about.details));
    for (const OptionSpec& spec : type.options)
      page += roff_item(spelled(spec.name, spec.form), described(spec));
  }
  return page + fmt::format(".SH EXIT STATUS\n{}.\n", roff(kStatuses));
}

std::string effect_reference() {
  std::string page =
      "<!-- Made by scripts/docs from the effects' declarations. Edit those, not this. -->\n# "
      "Effects\n\n" +
      wrapped(
          "In the formulas, `c` is linear premultiplied colour, `z` planar depth, `N` the normal, "
          "`V` the direction to the "
          "camera, `L` "
          "to the light and `H` halfway between them; `sat` clamps to 0..1. Each picture is made "
          "by the "
          "command under it. [The command line](command-line.md#true-of-all-effects) says what "
          "holds for all "
          "effects. Every effect that keeps the size and number of frames also takes:") +
      "\n\n" + option_table(blend_options()) + "\n";
  std::string sections;
  std::string_view family;
  for (const EffectType& type : catalog()) {
    const About& about = type.about;
    const bool starts = std::exchange(family, type.family) != type.family;
    page +=
        fmt::format("{0}[{1}](#{1})", starts ? fmt::format("\n- {}: ", family) : ", ", about.name);
    if (starts) sections += fmt::format("\n## {}\n", family);
    const std::string needs =
        about.needs.empty() ? "" : fmt::format(" Needs: {}.", join(split(about.needs, ',')));
    sections += fmt::format(
        "\n### {0}\n\n{1}.{2}\n\n![{0}](images/{0}.jpg)\n\n```sh\n{3}\n```\n\n{4}\n\n{5}",
        about.name, about.summary, needs, example_command(type), about.details,
        option_table(type.options));
  }
  return page + "\n" + sections;
}

}  // namespace ssfx

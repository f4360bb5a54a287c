// One function, in the syntax that bash and zsh share, lists the words that may come next.
#include "cli/call.h"
#include "cli/diff/diff.h"
#include "cli/generate/generate.h"
#include "cli/help.h"
#include "filters/catalog.h"

namespace ssfx {
namespace {

struct Tables {
  /// Branches of a `case` on the effect, and of one on "effect option".
  std::string options, values;

  template <class Option>
  void add(std::string_view owner, const std::vector<Option>& list,
           std::string_view Option::*form) {
    Strings names;
    for (const Option& option : list) {
      names.push_back(spelled(option.name, ""));
      const std::string_view value = option.*form;
      if (value.empty() || value == kOptionalNumber) continue;
      Strings choices = value.find('|') == std::string_view::npos ? Strings{} : split(value, '|');
      std::erase_if(choices,
                    [](const std::string& word) { return word != lower(word) || word == "..."; });
      values +=
          fmt::format("    {}:{}) echo '{}'; return ;;\n", owner, names.back(), join(choices, " "));
    }
    options += fmt::format("    {}) echo '{}' ;;\n", owner, join(names, " "));
  }
};

std::string candidates() {
  Tables own;
  for (const EffectType& type : catalog())
    own.add(type.about.name, type.all_options(), &OptionSpec::form);
  own.add("diff", std::vector(diff_options().begin(), diff_options().end()), &GeneralOption::value);
  Tables general;
  general.add("*", general_options(), &GeneralOption::value);
  return fmt::format(R"(# Takes the word being typed, then the words before it.
_ssfx_candidates() {{
  local current=$1 effect='' previous='' word
  shift
  for word in "$@"; do
    case $word in {0}|diff) [[ $previous == --mode || $previous == --mask ]] || effect=$word ;; esac
    previous=$word
  done
  case $effect:$previous in
{1}{2}  esac
  if [[ $current != -* ]]; then
    [[ $effect == diff ]] || echo '{5}'
    [[ $# -gt 0 ]] || echo 'info diff effects'
    return
  fi
  echo '--help'
  case $effect in
{3}  esac
  case $effect in
    diff) ;;
{4}  esac
}}
)",
                     join(effect_names(catalog()), "|"), own.values, general.values, own.options,
                     general.options, join(effect_names(catalog()), " "));
}

}  // namespace

std::string bash_completion() {
  return candidates() + R"script(
_ssfx() {
  local current=${COMP_WORDS[COMP_CWORD]} known
  known=$(_ssfx_candidates "$current" "${COMP_WORDS[@]:1:COMP_CWORD-1}")
  mapfile -t COMPREPLY < <(compgen -W "$known" -- "$current"; compgen -f -- "$current")
}
complete -o filenames -F _ssfx ssfx
)script";
}

std::string zsh_completion() {
  return "#compdef ssfx\n" + candidates() + R"script(
compadd -- ${=$(_ssfx_candidates "${words[CURRENT]}" "${(@)words[2,CURRENT-1]}")}
_files
)script";
}

}  // namespace ssfx

// One function, in the syntax that bash and zsh share, lists the words that may come next.
#include "cli/call.h"
#include "cli/diff/diff.h"
#include "cli/generate/generate.h"
#include "cli/help.h"
#include "cli/info.h"
#include "cli/looks.h"
#include "filters/catalog.h"

namespace ssfx {
namespace {

struct Tables {
  /// Branches of a `case` on the effect, and of one on "effect option".
  std::string options, values;

  void add(std::string_view owner, const OptionList& list) {
    Strings names;
    for (const CommandOption& option : list) {
      Strings choices =
          option.form.find('|') == std::string_view::npos ? Strings{} : split(option.form, '|');
      std::erase_if(choices,
                    [](const std::string& word) { return word != lower(word) || word == "..."; });
      Strings spellings{spelled(option.name, "")};
      if (option.letter != 0) spellings.push_back({'-', option.letter});
      for (const std::string& spelling : spellings) {
        names.push_back(spelling);
        if (option.form.empty() || option.form == kOptionalNumber) continue;
        values +=
            fmt::format("    {}:{}) echo '{}'; return ;;\n", owner, spelling, join(choices, " "));
      }
    }
    options += fmt::format("    {}) echo '{}' ;;\n", owner, join(names, " "));
  }
};

std::string candidates() {
  Tables own;
  for (const EffectType& type : catalog()) own.add(type.about.name, Step{&type}.options());
  own.add("diff", declared_options<DiffCall>());
  own.add("info", declared_options<InfoCall>());
  own.add("effects", declared_options<EffectsCall>());
  own.add("looks", declared_options<LooksCall>());
  Tables general;
  general.add("*", general_options());
  return fmt::format(R"(# Takes the word being typed, then the words before it.
_ssfx_candidates() {{
  local current=$1 effect='' previous='' word
  shift
  for word in "$@"; do
    case $word in {0}|diff|info|effects|looks) [[ $previous == --mode || $previous == --mask ]] || effect=$word ;; esac
    previous=$word
  done
  case $effect:$previous in
{1}{2}  esac
  if [[ $current != -* ]]; then
    [[ $effect == diff || $effect == info || $effect == effects || $effect == looks ]] || echo '{5}'
    [[ $# -gt 0 ]] || echo 'info diff effects looks'
    return
  fi
  echo '--help'
  case $effect in
{3}  esac
  case $effect in
    diff | effects | looks) ;;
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

#include "cli/call.h"

#include "filters/catalog.h"
#include "lib/base/frame_pattern.h"
#include "lib/chain/chain_file.h"

namespace ssfx {
namespace {

constexpr GeneralOption kDeclared[] = {
    {"output", "PATH", "A file, a sequence pattern, a folder, or - (default: stdout)"},
    {"chain", "FILE", "The effects in a file, at this place in the chain"},
    {"frames", "1-100x2,105", "Default: all on disk"},
    {"shard", "K/N|slurm", "Share K (from 0) of N, or this Slurm array task's"},
    {"skip-existing", "", "Leaves out frames whose output is there"},
    {"in-place", "", "Lets an output replace its input"},
    {"threads", "N", "Default: the CPUs that the job was given"},
    {"quiet", "", "Prints only errors"},
    {"timing", "", "Prints the time of each stage"},
};

Strings names_of(std::span<const GeneralOption> options) {
  Strings names;
  for (const GeneralOption& option : options) names.emplace_back(option.name);
  return names;
}

bool looks_like_path(const std::string& word) {
  return word.find_first_of("./*?#%$") != std::string::npos || word == "-" || file_exists(word);
}

class Parser {
 public:
  explicit Parser(const Strings& words) : words_(words) {}

  Call run() && {
    while (at_ < words_.size()) {
      if (is_option(words_[at_])) {
        take_any_option();
      } else {
        take_name(words_[at_++]);
      }
    }
    if (call_.inputs.empty())
      fail<UsageError>(
          "no input is given; it goes first: ssfx INPUT EFFECT -o OUTPUT, with - for stdin");
    for (const Step& step : call_.chain) step.check();
    return std::move(call_);
  }

 private:
  void take_name(const std::string& word) {
    if (const EffectType* type = find_effect(catalog(), word)) {
      call_.chain.push_back({type});
      in_effect_ = true;
    } else if (looks_like_path(word) && (call_.chain.empty() || call_.inputs.empty())) {
      call_.inputs.push_back(word);
    } else if (looks_like_path(word) && !parse_number(word)) {
      fail<UsageError>(
          "'{}' is not an effect; inputs go before the effects, and the output after -o", word);
    } else {
      Strings known = effect_names(catalog());
      if (at_ == 1) known.insert(known.end(), {"info", "diff", "effects"});
      const std::string nearest = suggestion(word, known);
      fail<UsageError>("'{}' is not an effect{}{}", word, call_.chain.empty() ? " or a file" : "",
                       nearest.empty() ? "; ssfx effects lists them" : nearest);
    }
  }

  void take_any_option() {
    const std::string& word = words_[at_];
    const GeneralOption* option = find_option(general_, word);
    if (option == nullptr && in_effect_)
      return take_option(call_.chain.back(), words_, at_, names_of(general_));
    if (option == nullptr) {
      for (const EffectType& type : catalog()) {
        if (std::ranges::count(type.all_options(), split_option(word).first, &OptionSpec::name) ==
            0)
          continue;
        fail<UsageError>("{} belongs to an effect, and goes after its name: {} {}", word,
                         type.about.name, word);
      }
      fail_unknown_option(general_, word, "ssfx");
    }
    const std::string name(option->name);
    const std::string value = take_value(words_, at_, option->value);
    if (value.empty() && !option->value.empty())
      fail<UsageError>("{}: its value is empty; it takes {}", word, option->value);
    if (find_option(ReadOptions::declared(), word) != nullptr) return call_.read.set(name, value);
    if (find_option(WriteOptions::declared(), word) != nullptr) return call_.write.set(name, value);
    set(name, value);
  }

  void set(const std::string& name, const std::string& value) {
    if (name == "output" && !call_.output.empty())
      fail<UsageError>("-o is given twice; a run has one output");
    if (name == "output") call_.output = value;
    if (name == "frames") call_.frames = FrameSet(value);
    if (name == "shard") call_.shard = Shard::parse(value);
    if (name == "skip-existing") call_.skip_existing = true;
    if (name == "in-place") call_.in_place = true;
    if (name == "threads") call_.threads = parse_bounded_integer(name, value, 0, 1024);
    if (name == "quiet") call_.quiet = true;
    if (name == "timing") call_.timing = true;
    if (name == "chain") {
      std::ranges::move(read_chain_file(value, catalog()), std::back_inserter(call_.chain));
      in_effect_ = false;
    }
  }

  const Strings& words_;
  const std::vector<GeneralOption> general_ = general_options();
  size_t at_ = 0;
  bool in_effect_ = false;
  Call call_;
};

}  // namespace

std::span<const GeneralOption> Call::declared() { return kDeclared; }

std::vector<GeneralOption> general_options() {
  std::vector<GeneralOption> all;
  for (const auto options : {Call::declared(), WriteOptions::declared(), ReadOptions::declared()}) {
    all.insert(all.end(), options.begin(), options.end());
  }
  return all;
}

bool is_option(const std::string& word) { return word.size() > 1 && word[0] == '-'; }

const GeneralOption* find_option(std::span<const GeneralOption> options, const std::string& word) {
  const std::string name = word == "-o"             ? "output"
                           : word.starts_with("--") ? split_option(word).first
                                                    : "";
  const auto found = std::ranges::find(options, name, &GeneralOption::name);
  return found == options.end() ? nullptr : &*found;
}

void fail_unknown_option(std::span<const GeneralOption> options, const std::string& word,
                         std::string_view command) {
  const std::string nearest = suggestion(split_option(word).first, names_of(options), "--");
  fail<UsageError>("there is no option {}{}", word,
                   nearest.empty() ? fmt::format("; see {} --help", command) : nearest);
}

Call parse_call(const Strings& words) { return Parser(words).run(); }

}  // namespace ssfx

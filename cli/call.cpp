#include "cli/call.h"

#include "cli/words.h"
#include "filters/catalog.h"
#include "lib/base/files.h"
#include "lib/base/parallel.h"
#include "lib/base/resources.h"
#include "lib/chain/chain_file.h"

namespace ssfx {

namespace {

OptionList general_options(Call& call) {
  OptionList list = call.options();
  list.add(call.write.options());
  list.add(call.read.options());
  list.watch([](const CommandOption& option, const std::string& value) {
    if (value.empty() && !option.form.empty())
      fail<UsageError>("--{}: its value is empty; it takes {}", option.name, option.form);
  });
  return list;
}

}  // namespace

OptionList RunOptions::options() {
  OptionList list;
  list.integer("threads", threads, 0, 1024, "How many threads work (default: the job's CPUs)")
      .letter = 'j';
  list.flag("quiet", quiet, "Prints only what fails").letter = 'q';
  list.flag("verbose", verbose, "Also prints what was found, and why").letter = 'v';
  return list;
}

void RunOptions::on_threads(FunctionRef<void()> work) const {
  with_threads(threads > 0 ? threads : job_cpus(), work);
}

OptionList Call::options() {
  OptionList list;
  list.add({"output", "PATH", "An image, a film, a pattern, a folder, or - (default: stdout)",
            [this](const std::string& value) {
              if (!output.empty()) fail<UsageError>("-o is given twice; a run has one output");
              output = value;
            },
            'o'});
  list.add({"chain", "FILE", "Runs the effects of a chain file, or of a look such as night",
            [this](const std::string& value) { chain_files.push_back(value); }});
  list.add({"set", "NAME=VALUE", "Gives a value to a parameter of a chain file",
            [this](const std::string& value) { add_setting(settings, value); }});
  list.add({"frames", "1-100x2,105", "Processes only these frames (default: all on disk)",
            [this](const std::string& value) { frames = FrameSet(value); }});
  list.add({"shard", "K/N|slurm", "Processes part K (from 0) of N of the shot, for a farm",
            [this](const std::string& value) { shard = Shard::parse(value); }});
  list.flag("skip-existing", skip_existing, "Leaves out frames whose output is there and whole");
  list.flag("in-place", in_place, "Lets an output replace its input");
  list.flag("dry-run", dry_run, "Checks the call and prints its plan, but writes nothing");
  list.add(run.options());
  list.flag("timing", timing, "Prints the time of each stage");
  return list;
}

OptionList general_options() {
  static Call unused;
  return general_options(unused);
}

Call parse_call(const Strings& words, const OptionList& more) {
  Call call;
  OptionList general = general_options(call);
  general.add(more);
  const CutWords cut = cut_words(words, general);
  general.parse(cut.general, "ssfx");
  auto chain_file = call.chain_files.begin();
  Look whole;
  for (const CutWords::Group& group : cut.groups) {
    if (group.effect == nullptr) {
      whole.append(read_look(*chain_file++, catalog(), call.settings));
    } else {
      whole.chain.push_back({group.effect});
      whole.chain.back().take(group.words);
    }
  }
  whole.check_settings(call.settings);
  call.chain = std::move(whole.chain);
  call.read.inherit(whole.reading);
  if (!call.read.passes_folder.empty() && !is_folder(call.read.passes_folder))
    fail<UsageError>("--passes: {} is not a folder", call.read.passes_folder);
  call.inputs = cut.inputs;
  if (call.inputs.empty()) {
    fail<UsageError>(
        "no input is given; it goes first: ssfx INPUT EFFECT -o OUTPUT, with - for stdin");
  }
  for (const Step& step : call.chain) step.check();
  return call;
}

}  // namespace ssfx

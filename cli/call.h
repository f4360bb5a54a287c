// The words of the main command, as what they ask for.
#pragma once

#include "cli/shots/selection.h"
#include "lib/chain/chain_file.h"
#include "lib/chain/step.h"
#include "lib/frame_io/frame_writer.h"

namespace ssfx {

/// How many threads work, and how much is said. `ssfx diff` has these too.
struct RunOptions {
  OptionList options();
  /// Runs `work` on that many threads.
  void on_threads(FunctionRef<void()> work) const;

  /// 0 is as many as the job was given CPUs.
  int threads = 0;
  bool quiet = false, verbose = false;
};

struct Call {
  /// Those that say what to run, and on what.
  OptionList options();

  Strings inputs;
  Chain chain;
  Strings chain_files;
  Settings settings;
  ReadOptions read;
  WriteOptions write;
  RunOptions run;
  /// Empty for stdout.
  std::string output;
  std::optional<FrameSet> frames;
  std::optional<Shard> shard;
  bool skip_existing = false, in_place = false, dry_run = false, timing = false;
};

/// Throws a UsageError for all that is wrong without looking at a frame. `more` are the options of
/// a command that takes the general ones too.
Call parse_call(const Strings& words, const OptionList& more = {});

/// Those of the call, of writing and of reading.
OptionList general_options();

}  // namespace ssfx

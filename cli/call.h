// The words of the main command, as what they ask for.
#pragma once

#include "cli/shots/selection.h"
#include "lib/chain/step.h"
#include "lib/frame/frame_writer.h"

namespace ssfx {

struct Call {
  /// Those that say what to run, and on what.
  static std::span<const GeneralOption> declared();

  Strings inputs;
  Chain chain;
  ReadOptions read;
  WriteOptions write;
  /// Empty for stdout.
  std::string output;
  std::optional<FrameSet> frames;
  std::optional<Shard> shard;
  bool skip_existing = false, in_place = false, quiet = false, timing = false;
  /// 0 is as many as the job was given CPUs.
  int threads = 0;
};

/// Throws a UsageError for all that is wrong without looking at a frame.
Call parse_call(const Strings& words);

/// Those of the call, of writing and of reading.
std::vector<GeneralOption> general_options();

bool is_option(const std::string& word);

/// The one of `options` that `word` names, or null.
const GeneralOption* find_option(std::span<const GeneralOption> options, const std::string& word);

[[noreturn]] void fail_unknown_option(std::span<const GeneralOption> options,
                                      const std::string& word, std::string_view command);

}  // namespace ssfx

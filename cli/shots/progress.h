#pragma once

#include <chrono>
#include <set>

#include "cli/terminal.h"
#include "lib/base/text.h"
#include "lib/chain/timing.h"

namespace ssfx {

/// Says how a run goes: with a bar on a terminal, and in plain lines anywhere else.
class Progress {
 public:
  /// `total` is 0 if it is not known.
  Progress(size_t total, bool quiet);

  /// A note that an earlier frame had is not said again.
  void note(const std::string& file, const std::string& text);
  void wrote(const std::string& path, bool lone);
  void failed(const std::string& message, const std::vector<int>& frames);
  void skipped(size_t count) { skipped_ += count; }
  void add(const Timing& timing);

  /// Prints the summary.
  Status finish(bool timing);

 private:
  double seconds() const;
  void clear_bar();
  void draw_bar();

  size_t total_, written_ = 0, skipped_ = 0;
  bool quiet_, on_terminal_, bar_shown_ = false, is_shot_, any_failed_ = false;
  std::vector<int> failed_;
  std::set<std::string> notes_;
  std::vector<std::pair<std::string, double>> stages_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace ssfx

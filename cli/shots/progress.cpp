#include "cli/shots/progress.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "cli/shots/selection.h"
#include "lib/base/parallel.h"

namespace ssfx {

Progress::Progress(size_t total, bool quiet)
    : total_(total), quiet_(quiet), on_terminal_(isatty(STDERR_FILENO) != 0), is_shot_(total > 1) {}

double Progress::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Progress::clear_bar() {
  if (std::exchange(bar_shown_, false)) std::fputs("\r\033[K", stderr);
}

void Progress::draw_bar() {
  constexpr size_t kWidth = 30;
  const size_t done = std::min(written_ + failed_.size(), total_);
  const double rate = static_cast<double>(done) / seconds();
  // In a pipeline, the process that knows the total draws the only bar.
  if (quiet_ || !on_terminal_ || total_ < 2 || done == 0) return;
  const auto left = std::lround(static_cast<double>(total_ - done) / rate);
  const std::string bar(kWidth * done / total_, '#');
  std::fputs(fmt::format("\r[{:-<{}}] {}/{}  {:.1f} frames/s  {}:{:02} left\033[K", bar, kWidth,
                         done, total_, rate, left / 60, left % 60)
                 .c_str(),
             stderr);
  bar_shown_ = true;
}

void Progress::note(const std::string& file, const std::string& text) {
  if (quiet_ || !notes_.insert(text).second) return;
  clear_bar();
  tell(fmt::format("{}: {}", file, text));
}

void Progress::wrote(const std::string& path, bool lone) {
  ++written_;
  is_shot_ = is_shot_ || !lone;
  if (quiet_ || !is_shot_) return;
  if (on_terminal_) return draw_bar();
  tell(total_ > 0 ? fmt::format("wrote {} ({} of {})", path, written_, total_)
                  : fmt::format("wrote {}", path));
}

void Progress::failed(const std::string& message, const std::vector<int>& frames) {
  any_failed_ = true;
  failed_.insert(failed_.end(), frames.begin(), frames.end());
  clear_bar();
  tell(message);
  draw_bar();
}

void Progress::add(const Timing& timing) {
  for (const auto& [stage, time] : timing.laps()) {
    auto known = std::ranges::find(stages_, stage, &std::pair<std::string, double>::first);
    if (known == stages_.end()) known = stages_.insert(known, {stage, 0});
    known->second += time;
  }
}

Status Progress::finish(bool timing) {
  clear_bar();
  std::ranges::sort(failed_);
  const bool several = is_shot_ || skipped_ > 0 || written_ + failed_.size() != 1;
  if (several && (!quiet_ || !failed_.empty()) && (written_ + failed_.size() > 0 || !any_failed_)) {
    std::string summary =
        fmt::format("{} written in {:.1f} s", counted(written_, "frame"), seconds());
    if (skipped_ > 0) summary += fmt::format(", {} skipped", skipped_);
    if (!failed_.empty())
      summary += fmt::format(", {} failed: {}", failed_.size(), describe_frames(failed_));
    tell(summary);
  }
  if (timing) {
    stages_.emplace_back("total, on " + counted(thread_count(), "thread"), seconds());
    for (const auto& [stage, time] : stages_)
      fmt::print(stderr, "{:10.1f} ms  {}\n", 1000 * time, stage);
  }
  return any_failed_ ? Status::kFailed : Status::kDone;
}

}  // namespace ssfx

#pragma once

#include <chrono>
#include <string>
#include <utility>
#include <vector>

namespace ssfx {

/// How long each stage of a frame took, in the order that they ran.
class Timing {
 public:
  /// Books the time since the last lap or restart.
  void lap(const std::string& stage) {
    const auto before = std::exchange(mark_, Clock::now());
    laps_.emplace_back(stage, std::chrono::duration<double>(mark_ - before).count());
  }
  void restart() { mark_ = Clock::now(); }
  /// Stages and seconds.
  const std::vector<std::pair<std::string, double>>& laps() const { return laps_; }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point mark_ = Clock::now();
  std::vector<std::pair<std::string, double>> laps_;
};

}  // namespace ssfx

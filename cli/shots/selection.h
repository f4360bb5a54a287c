// --frames and --shard.
#pragma once

#include <string>
#include <vector>

namespace ssfx {

class FrameSet {
 public:
  /// "1-100x2,105", "-10--1". Throws a UsageError.
  explicit FrameSet(const std::string& text);

  bool contains(int frame) const;
  /// Those that are not among `present`, which is sorted; at most `most` of them.
  std::vector<int> missing_from(const std::vector<int>& present, size_t most) const;

 private:
  struct Run {
    int64_t first, last, step;
  };
  std::vector<Run> runs_;
};

/// Sorted frames as "1-3,7".
std::string describe_frames(const std::vector<int>& frames);

struct Shard {
  int index = 0, count = 1;

  /// "K/N", or "slurm" for this array task. Throws a UsageError.
  static Shard parse(const std::string& text);

  /// Shares are runs of neighbours, so that effects which look back read few frames twice.
  bool holds(size_t item, size_t items) const {
    return item * count / items == static_cast<size_t>(index);
  }
};

}  // namespace ssfx

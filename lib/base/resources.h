// What a farm or a container gave this job.
#pragma once

#include <string>

#include "lib/base/geometry.h"

namespace ssfx {

struct GroupLimits {
  double cpus = kInfinity;
  /// In bytes.
  double memory = kInfinity;
};
/// The least limits from the process's control groups up to their root, in version 1 or 2.
GroupLimits read_group_limits(const std::string& membership = "/proc/self/cgroup",
                              const std::string& mounts = "/sys/fs/cgroup");

/// The least of the affinity mask, the control group's quota, and what Slurm says, which holds even
/// where Slurm binds nothing.
int job_cpus();
/// In bytes: the least of the machine's memory and the control group's limit.
double job_memory();

}  // namespace ssfx

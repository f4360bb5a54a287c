#include "cli/job_cpus.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "lib/base/parallel.h"
#include "lib/base/text.h"

namespace ssfx {
namespace {

/// The least quota from the process's own group up to the root, in version 2 of cgroups.
int cgroup_cpus(int most) {
  std::string line;
  for (std::ifstream groups("/proc/self/cgroup"); std::getline(groups, line);) {
    if (!line.starts_with("0::/")) continue;
    for (std::filesystem::path group = line.substr(4);; group = group.parent_path()) {
      double quota = 0;
      double period = 0;
      if (std::ifstream("/sys/fs/cgroup" / group / "cpu.max") >> quota >> period && period > 0) {
        most = static_cast<int>(std::min<double>(std::ceil(quota / period), most));
      }
      if (group.empty()) break;
    }
  }
  return most;
}

}  // namespace

int job_cpus() {
  int count = cgroup_cpus(thread_count());
  for (const char* name : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"}) {
    if (const char* value = std::getenv(name))
      count = std::min(count, parse_integer(value).value_or(count));
  }
  return std::max(count, 1);
}

}  // namespace ssfx

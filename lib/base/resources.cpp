#include "lib/base/resources.h"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "lib/base/parallel.h"
#include "lib/base/text.h"

namespace ssfx {

namespace {

namespace fs = std::filesystem;

/// A file's positive number at that place. Infinity for "max", -1, or no file.
double limit_in(const fs::path& path, int place = 0) {
  std::ifstream file(path);
  double value = 0;
  for (int i = 0; i <= place; ++i) file >> value;
  return file && value > 0 ? value : kInfinity;
}

const GroupLimits& own_limits() {
  static const GroupLimits limits = read_group_limits();
  return limits;
}

}  // namespace

GroupLimits read_group_limits(const std::string& membership, const std::string& mounts) {
  GroupLimits limits;
  const auto take_quota = [&](double quota, double period) {
    if (period < kInfinity) limits.cpus = std::min(limits.cpus, quota / period);
  };
  std::string line;
  for (std::ifstream groups(membership); std::getline(groups, line);) {
    const Strings fields = split(line, ':');  // Number, controllers, path.
    if (fields.size() < 3) continue;
    const Strings controllers = split(fields[1], ',');
    for (fs::path group = fs::path(join(slice(fields, 2), ":")).relative_path();;
         group = group.parent_path()) {
      const fs::path folder = fs::path(mounts) / fields[1] / group;
      if (fields[1].empty()) {
        take_quota(limit_in(folder / "cpu.max"), limit_in(folder / "cpu.max", 1));
        limits.memory = std::min(limits.memory, limit_in(folder / "memory.max"));
      }
      if (contains(controllers, "cpu")) {
        for (const fs::path& mounted : {folder, fs::path(mounts) / "cpu" / group}) {
          take_quota(limit_in(mounted / "cpu.cfs_quota_us"),
                     limit_in(mounted / "cpu.cfs_period_us"));
        }
      }
      if (contains(controllers, "memory"))
        limits.memory = std::min(limits.memory, limit_in(folder / "memory.limit_in_bytes"));
      if (group.empty()) break;
    }
  }
  return limits;
}

int job_cpus() {
  int count = static_cast<int>(std::min<double>(std::ceil(own_limits().cpus), thread_count()));
  for (const char* name : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"}) {
    if (const char* value = std::getenv(name))
      count = std::min(count, parse_integer(value).value_or(count));
  }
  return std::max(count, 1);
}

double job_memory() {
  static const double machine =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::min(machine, own_limits().memory);
}

}  // namespace ssfx

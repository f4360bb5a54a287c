#include "lib/base/resources.h"

#include <doctest/doctest.h>

#include "lib/base/file_writer.h"

namespace ssfx {
namespace {

TEST_CASE("limits come from control groups of both versions, the least on the way up") {
  write_file("groups/v1", "5:memory:/slurm/job\n3:cpu,cpuacct:/slurm/job\n2:cpuset:/\n");
  write_file("groups/cpu,cpuacct/slurm/job/cpu.cfs_quota_us", "-1\n");
  write_file("groups/cpu,cpuacct/slurm/job/cpu.cfs_period_us", "100000\n");
  write_file("groups/cpu,cpuacct/slurm/cpu.cfs_quota_us", "250000\n");
  write_file("groups/cpu,cpuacct/slurm/cpu.cfs_period_us", "100000\n");
  write_file("groups/memory/slurm/job/memory.limit_in_bytes", "1000000\n");
  write_file("groups/memory/memory.limit_in_bytes", "9223372036854771712\n");
  CHECK(read_group_limits("groups/v1", "groups").cpus == 2.5);
  CHECK(read_group_limits("groups/v1", "groups").memory == 1e6);

  write_file("groups/v2", "0::/pod/job\n");
  write_file("groups/pod/job/cpu.max", "max 100000\n");
  write_file("groups/pod/cpu.max", "50000 100000\n");
  write_file("groups/pod/job/memory.max", "max\n");
  CHECK(read_group_limits("groups/v2", "groups").cpus == 0.5);
  CHECK(read_group_limits("groups/v2", "groups").memory == kInfinity);
}

}  // namespace
}  // namespace ssfx

#pragma once

namespace ssfx {

/// The CPUs that this job was given: the least of its affinity mask, its control group's quota, and
/// what Slurm says, which holds even where Slurm binds nothing.
int job_cpus();

}  // namespace ssfx

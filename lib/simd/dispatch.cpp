#include "lib/simd/dispatch.h"

#include <hwy/targets.h>

#include "lib/base/fail.h"

namespace ssfx {
namespace {

const std::vector<int64_t>& usable_targets() {
  static const std::vector<int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

std::string name_of(int64_t target) {
  return target == HWY_AVX3 ? "avx512" : lower(hwy::TargetName(target));
}

}  // namespace

Strings vector_targets() {
  Strings names;
  for (const int64_t target : usable_targets()) names.push_back(name_of(target));
  return names;
}

void use_vector_target(std::string_view name) {
  for (const int64_t target : usable_targets()) {
    if (name_of(target) != lower(name)) continue;
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(target);
    return;
  }
  fail<UsageError>("this machine has no vector target '{}'; it has {}", name,
                   join(vector_targets()));
}

}  // namespace ssfx

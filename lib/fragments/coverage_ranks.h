#pragma once

#include <bit>

#include "lib/scene/frame.h"

namespace ssfx {

/// One Cryptomatte of a frame, over its data window.
class CoverageRanks {
 public:
  /// `kind` is object, material, asset, or a Cryptomatte's own name. Nothing if the frame has none
  /// of that kind; an empty `kind` takes the one that is nearest to objects.
  static std::optional<CoverageRanks> find(Frame& frame, const std::string& kind);

  const Cryptomatte& matte() const { return matte_; }
  size_t size() const { return ranks_.size(); }
  uint32_t id(size_t rank, int x, int y) const {
    return std::bit_cast<uint32_t>(ranks_[rank][0].at(x, y));
  }
  float coverage(size_t rank, int x, int y) const { return saturate(ranks_[rank][1].at(x, y)); }

 private:
  Cryptomatte matte_;
  std::vector<Planes<2>> ranks_;
};

}  // namespace ssfx

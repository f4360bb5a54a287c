// The values of --mask and --select: objects, a range of depth, or a picture.
#pragma once

#include <functional>

#include "lib/fragments/find.h"

namespace ssfx {

class Matte {
 public:
  /// `option` is what messages call it. Paths are relative to `folder`.
  Matte(Frame& frame, std::string_view option, const std::string& text, const std::string& folder);

  /// Throws a UsageError for a value that is wrong whatever the frame.
  static void check(std::string_view option, const std::string& text);

  /// The part of each pixel that it takes, in 0..1.
  const Plane& coverage() const { return coverage_; }
  /// The frame's fragments, each weighted by how much it is taken. They are split along the matte's
  /// edges if that can be done, and with `by_depth`, along all the silhouettes too.
  FragmentList fragments(Frame& frame, bool by_depth) const;

 private:
  void pick_objects(Frame& frame, std::string_view option, const std::string& key,
                    const std::string& names);
  void pick_ids(Frame& frame, const std::vector<uint32_t>& ids);
  void weigh_fragments(Frame& frame);

  Plane coverage_;
  /// Where the passes alone put it, before its edges are smoothed. Empty for a picture.
  Plane hard_;
  std::optional<CoverageRanks> ranks_;
  bool by_range_ = false;
  /// For a fragment that knows; others go by the pixel that their passes are from.
  std::function<std::optional<float>(const Fragment&, bool is_deep)> weight_of_;
};

}  // namespace ssfx

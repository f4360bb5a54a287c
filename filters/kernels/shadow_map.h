// A light's depth map, with the camera that it was rendered through.
#if defined(SSFX_FILTERS_KERNELS_SHADOW_MAP_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SSFX_FILTERS_KERNELS_SHADOW_MAP_H
#undef SSFX_FILTERS_KERNELS_SHADOW_MAP_H
#else
#define SSFX_FILTERS_KERNELS_SHADOW_MAP_H
#endif

#include "filters/kernels/sampling.h"
#include "filters/kernels/world.h"
#include "lib/frame_io/frame_reader.h"

SSFX_SIMD_BEGIN

struct ShadowMap {
  Plane depth;
  View view;

  static ShadowMap read(const std::string& path) {
    Frame map = read_frame(path, {}, {}, Content::kData);
    const Plane depth = map.depth();
    const std::optional<Camera>& camera = map.camera();
    if (!camera || !camera->placed) {
      fail<FrameError>(
          "{}: the map has no camera; render it with a position pass, or with the attributes "
          "worldToCamera and worldToNDC",
          path);
    }
    return {depth, map.placed_view()};
  }
};

using ShadowMaps = std::vector<std::shared_ptr<const ShadowMap>>;

inline ShadowMaps read_shadow_maps(const Options& option, const Strings& paths) {
  ShadowMaps maps;
  for (const std::string& path : paths) {
    maps.push_back(option.cached(path, [&] { return ShadowMap::read(path); }));
  }
  return maps;
}

SSFX_SIMD_END

#endif

#include "filters/effect.h"
#include "filters/lens/history.h"

SSFX_SIMD_BEGIN

struct Trail : Effect {
  static constexpr About kAbout{
      .name = "trail",
      .scope = Scope::kHistory,
      .summary = "Ghost trails, in which earlier frames fade out slowly",
      .example = "--persistence 0.7",
      .details =
          "Each result is `lerp(this frame, the previous result, persistence)`. When only part of "
          "a shot is processed, ssfx reads the earlier frames that would still show."};

  const float persistence =
      option.number("persistence", 0.6F, kShare, "How much of the previous result stays");

  /// Far enough back that a highlight of 10,000 has faded to a thousandth.
  TimeSpan time_span() const {
    const float frames = persistence < 1 ? std::log(1e-7F) / std::log(persistence) : kInfinity;
    return {.earlier = ceil_int(std::min(frames, 1e8F))};
  }

  std::vector<Frame> advance(std::optional<Frame> frame, History& history) {
    std::vector<Frame> done;
    if (!frame) return done;
    if (history.color[0]) {
      const Box window = frame->screen().data;
      share_window(*frame, history);
      if (blend.mask) blend.mask = reframed(blend.mask, window, frame->screen().data, 0);
      ColorPlanes& color = frame->edit_color();
      for_each_vector(frame->bounds(), [&](int x, int y) {
        const Rgba own = load_rgba(color, x, y);
        const Rgba result = lerp(own, load_rgba(history.color, x, y), persistence);
        store_rgba(result, history.color, x, y);
        store_rgba(finished(own, result, blend, x, y), color, x, y);
      });
    } else {
      history.color = clone(frame->color());
      history.screen = frame->screen();
    }
    done.push_back(std::move(*frame));
    return done;
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Trail)

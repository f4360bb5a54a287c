#include "filters/effect.h"
#include "filters/lens/history.h"

SSFX_SIMD_BEGIN

struct Accumulate : Effect {
  static constexpr About kAbout{
      .name = "accumulate",
      .scope = Scope::kCount,
      .summary = "Averages each group of frames into one, for sub-frame motion blur or less noise",
      .example = "--count 4",
      .details =
          "Runs count from the first frame on disk, whichever frames are selected. The result has "
          "the number, passes and metadata of its run's first frame. A last run that is short is "
          "the mean of what it has; one with a bad frame is not written."};

  const int count = option.integer("count", 4, {1, 100000}, "How many frames become one");

  void check() const {
    if (option.is_keyframed("count")) fail<UsageError>("--count takes no keyframes");
  }

  TimeSpan time_span() const { return {.run = count}; }

  void finish_run(History& history, std::vector<Frame>& done) const {
    Frame mean = *std::exchange(history.pending, std::nullopt);
    mean.place.index /= count;
    const auto lost = history.lost.lower_bound(mean.place.index * count);
    if (lost != history.lost.end() && *lost / count == mean.place.index) return;
    mean.extend(history.screen.data);
    const float share = 1 / static_cast<float>(history.count);
    for_each_vector(mean.bounds(), [&](int x, int y) {
      store_rgba(load_rgba(history.color, x, y) * share, history.color, x, y);
    });
    mean.set_color(std::move(history.color));
    done.push_back(std::move(mean));
  }

  std::vector<Frame> advance(std::optional<Frame> frame, History& history) const {
    std::vector<Frame> done;
    if (history.pending &&
        (!frame || frame->place.index / count != history.pending->place.index / count)) {
      history.pending->place.more = frame.has_value();
      finish_run(history, done);
    }
    if (!frame) return done;
    const FramePlace place = frame->place;
    if (history.pending) {
      share_window(*frame, history);
      const ColorPlanes& color = frame->color();
      for_each_vector(frame->bounds(), [&](int x, int y) {
        store_rgba(load_rgba(history.color, x, y) + load_rgba(color, x, y), history.color, x, y);
      });
      ++history.count;
    } else {
      history.color = clone(frame->color());
      history.screen = frame->screen();
      history.count = 1;
      history.pending = std::move(frame);
    }
    history.pending->place.more = place.more;
    if ((place.index + 1) % count == 0) finish_run(history, done);
    return done;
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Accumulate)

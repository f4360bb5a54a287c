#include "filters/effect.h"
#include "filters/lens/shutter_blur.h"
#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"
#include "lib/camera/camera_file.h"
#include "lib/frame_io/frame_reader.h"

SSFX_SIMD_BEGIN

struct MotionBlur : Effect {
  static constexpr About kAbout{
      .name = "motion-blur",
      .scope = Scope::kFrame,
      .summary = "Motion blur, from the motion pass or from the camera's move",
      .needs = "depth,motion",
      .example = "--shutter 1",
      .details =
          "What moves smears past its outline, along the curve through its last, present and next "
          "place, and stays behind what is nearer. With `--source "
          "camera`, each pixel's position is seen through the cameras of the frames on either "
          "side: those of a `--camera` sequence, or of the shot's own files. That is the default "
          "where there is no motion pass. A streak is at most 1,000 pixels long."};

  enum class Source : uint8_t { kVectors, kCamera };
  const float shutter =
      option.number("shutter", 0.5F, {0, 100, "frames"},
                    "How long the shutter is open, centred on the frame; 0.5 is 180 degrees");
  const Source source = option.choice<Source>(
      "source", "vectors|camera", "Takes motion from the vector pass, or from the camera's move");
  const std::string previous_file =
      option.file("previous-camera", "The camera one frame earlier, as for --camera");

  void check() const {
    option.only("previous-camera", !option.given("source") || source == Source::kCamera,
                "with --source camera");
    if (!previous_file.empty()) check_camera_file(previous_file);
  }

  /// A camera, and how many frames from this one it is.
  struct Neighbour {
    Camera camera;
    int frames = 0;
  };

  std::optional<Neighbour> neighbour(Frame& frame, int side) const {
    if (!previous_file.empty())
      return Neighbour{frame.read_camera(previous_file, frame.screen()), -1};
    const ReadOptions& overrides = frame.channels().as_read;
    const std::string file = path_for_frame(overrides.camera_file, frame.place.number + side);
    if (file != overrides.camera_file && file_exists(file))
      return Neighbour{frame.read_camera(file, frame.screen()), side};
    const std::string& path = side < 0 ? frame.place.previous_path : frame.place.next_path;
    if (path.empty()) return std::nullopt;
    const int number = frame_in_name(path).value_or(frame.place.number + side);
    const int frames =
        (number - frame.place.number) * side > 0 ? number - frame.place.number : side;
    try {
      return Neighbour{read_frame(path, overrides, {.number = number}).placed_view(), frames};
    } catch (const Error& error) {  // That frame fails by itself; this one need not.
      frame.note(fmt::format("motion-blur does without a neighbour's camera: {}", error.what()));
      return std::nullopt;
    }
  }

  Motion camera_motion(Frame& frame) const {
    const View view = frame.placed_view();
    const Plane& depth = frame.depth();
    const std::optional<Neighbour> before = neighbour(frame, -1);
    const std::optional<Neighbour> after = neighbour(frame, 1);
    if (!before && !after) {
      fail<FrameError>(
          "{}: has no other frame to take the camera's move from; supply --previous-camera "
          "FILE.json, or a sequence",
          frame.name());
    }
    const auto toward = [&](const Neighbour& other, int side) {
      const View seen(other.camera, frame.screen());
      const float scale = static_cast<float>(side) / static_cast<float>(other.frames);
      Planes<2> motion = make_planes<2>(depth.width(), depth.height());
      for_each_vector(frame.bounds(), [&](int x, int y) {
        const Floats2 pixel = pixel_centers(x, y);
        const Floats3 local = to_camera(seen, world_position(view, pixel, load(depth, x, y)));
        const Floats2 moved = (project(seen, local) - pixel) * scale;
        store(moved.x, motion[0].row(y) + x);
        store(moved.y, motion[1].row(y) + x);
      });
      return motion;
    };
    return {toward(before ? *before : *after, -1), toward(after ? *after : *before, 1)};
  }

  bool uses_camera(Frame& frame) const {
    if (option.given("source")) return source == Source::kCamera;
    const bool has_pass = frame.channels().offers(Role::kMotion);
    const bool has_neighbours =
        !frame.place.lone || FramePattern::parse(frame.channels().overrides.camera_file);
    return !previous_file.empty() || (!has_pass && has_neighbours && frame.camera());
  }

  /// Turns where a point is a frame earlier and later into where it is when the shutter opens and
  /// closes. It goes along the arc through the three, as a spinning blade does; where they turn too
  /// sharply for that, as in a bounce, it goes straight.
  void fit_to_shutter(Floats2& before, Floats2& after) const {
    constexpr float kLongest = 500;
    const float time = shutter / 2;
    const Floats turn =
        atan2(after.x * before.y - after.y * before.x, -(after.x * before.x + after.y * before.y));
    const Floats sizes[] = {length(before), length(after)};
    const Bools on_arc = (abs(turn) > 1e-3F) & (abs(turn) < 2) &
                         (min(sizes[0], sizes[1]) > 0.3F * max(sizes[0], sizes[1]));
    Floats share = time;
    Floats2 rotation{1, 0};
    if (any(on_arc)) {
      const Floats angle = turn * ((time - 1) / 2);
      share = select(on_arc, sin(turn * (time / 2)) / sin(turn / 2), time);
      rotation = {select(on_arc, sin(angle + kPi / 2), 1), select(on_arc, sin(angle), 0)};
    }
    const auto along = [&](Floats2 way, Floats size, Floats sine) {
      const Floats scale = min(share, kLongest / size);
      const Bools moves = is_finite(size) & (size > 2e-3F);
      return Floats2{select(moves, (way.x * rotation.x - way.y * sine) * scale, 0),
                     select(moves, (way.x * sine + way.y * rotation.x) * scale, 0)};
    };
    before = along(before, sizes[0], -rotation.y);
    after = along(after, sizes[1], rotation.y);
  }

  void apply(Frame& frame) const {
    Motion motion = uses_camera(frame) ? camera_motion(frame) : frame.motion();
    const auto is_zero = [](const Plane& plane) {
      return plane.at(0, 0) == 0 && plane.is_uniform();
    };
    if (std::ranges::all_of(motion.to_previous, is_zero) &&
        std::ranges::all_of(motion.to_next, is_zero)) {
      frame.note(
          "motion-blur: nothing moves; Blender, for one, writes no vectors while its own motion "
          "blur is on");
    }
    for_each_vector(frame.bounds(), [&](int x, int y) {
      Floats2 before = load2(motion.to_previous, x, y);
      Floats2 after = load2(motion.to_next, x, y);
      fit_to_shutter(before, after);
      store2(before, motion.to_previous, x, y);
      store2(after, motion.to_next, x, y);
    });
    blur_by_shutter(frame, motion);
  }
};

SSFX_SIMD_END

SSFX_EFFECT(MotionBlur)

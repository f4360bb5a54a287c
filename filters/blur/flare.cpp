#include "filters/blur/streaks.h"
#include "filters/effect.h"
#include "filters/kernels/gaussian.h"
#include "filters/kernels/sampling.h"
#include "filters/kernels/shading.h"
#include "lib/chain/isolation.h"
#include "lib/simd/taps.h"

SSFX_SIMD_BEGIN

struct Flare : Effect {
  static constexpr About kAbout{
      .name = "flare",
      .scope = Scope::kFrame,
      .summary = "Lens flare from what is bright: streaks, ghosts and a halo",
      .example = "--threshold 1.5 --intensity 1",
      .details =
          "It adds `intensity * tint` times the flares of `c * sat(luma - threshold)`. Streaks "
          "share that light, "
          "and fade to 5% at their length. Ghosts are images of the aperture, on the line through "
          "the light and "
          "the picture's centre. The halo is an arc across the centre from the light. All three "
          "are drawn by default; "
          "ask for some, and only those are. Flare that spills onto transparency raises alpha.",
      .selecting = Selecting::kOwnWay};

  const float threshold =
      option.number("threshold", 1, kFactor, "The luma at which a pixel starts to flare");
  const float intensity = option.number("intensity", 0.5F, kFactor, "The flare's strength");
  const Vec3 tint = option.color("tint", grey(1), "Tints the flare");
  const int streaks = option.integer("streaks", 6, {0, 32},
                                     "How many rays each light has; 2 is an anamorphic streak");
  const std::optional<float> angle = option.number(
      "angle", kAngle,
      "The first streak's direction, anticlockwise from the right (default: 0 for two, else 15)");
  const std::optional<float> reach =
      option.number("length", {1, 1e5F, "pixels"},
                    "How long streaks are (default: 0.8 of the width, shared among them)");
  const std::optional<float> ghosts =
      option.level("ghosts", 4, {0, 16}, "How many ghosts each light has");
  const std::optional<float> halo = option.level("halo", 1, kFactor, "The halo's strength");
  const float dispersion = option.number("dispersion", 0.3F, kShare, "How far the colours part");

  Planes<3> rays;
  /// Ghosts and halo, in cells of so many pixels.
  Planes<3> reflections;
  int cell = 1;

  /// -1 for blue to 1 for red, scaled by the dispersion.
  float spread_of(int channel) const { return dispersion * static_cast<float>(1 - channel); }

  void draw_streaks(const Planes<3>& bright, const Screen& screen) {
    const float usual = 0.8F * screen.display_size().x / static_cast<float>(std::max(streaks, 2));
    parallel_for(3, [&](int channel) {
      std::vector<Vec2> ways;
      for (int i = 0; i < streaks; ++i) {
        const float turn = radians(angle.value_or(streaks == 2 ? 0 : 15)) +
                           2 * kPi * static_cast<float>(i) / static_cast<float>(streaks);
        ways.push_back(Vec2{std::cos(turn), -std::sin(turn) * screen.pixel_aspect} *
                       (reach.value_or(usual) / 3 * (1 - 0.6F * spread_of(channel))));
      }
      rays[channel] = streaked(bright[channel], ways);
    });
  }

  /// The mean of each cell, spread over a hexagon. The margins are black.
  Plane through_aperture(const Plane& bright, Vec2 radius) const {
    constexpr int kReach = 12;
    const Box cells{0, 0, ceil_div(bright.width(), cell), ceil_div(bright.height(), cell)};
    Plane means(cells.width + 2 * kReach, cells.height + 2 * kReach, 0);
    for_each_strip(bright.height(), cell, [&](int top, int bottom) {
      float* row = means.row(top / cell + kReach) + kReach;
      for (int y = top; y < bottom; ++y) {
        for (int x = 0; x < bright.width(); ++x) {
          if (bright.at(x, y) != 0) row[x / cell] += bright.at(x, y);
        }
      }
    });
    std::vector<Tap> taps;
    float total = 0;
    for (int dy = -kReach; dy <= kReach; ++dy) {
      for (int dx = -kReach; dx <= kReach; ++dx) {
        const Vec2 p{std::abs(static_cast<float>(dx)),
                     std::abs(static_cast<float>(dy)) * radius.x / radius.y};
        const float weight =
            saturate((radius.x - std::max(p.y, 0.866F * p.x + 0.5F * p.y)) / 1.5F + 0.5F);
        if (weight > 0) taps.push_back({static_cast<ptrdiff_t>(dy) * means.stride() + dx, weight});
        total += weight;
      }
    }
    for (Tap& tap : taps) tap.weight /= total * static_cast<float>(cell * cell);
    Plane result(cells.width, cells.height);
    for_each_row(cells.height, [&](int y) {
      apply_taps(means.row(y + kReach) + kReach, taps, result.row(y), cells.width);
    });
    return result;
  }

  Plane draw_reflections(const Plane& bright, int channel, const Screen& screen, int ghost_count,
                         float halo_strength) const {
    const float per_pixel = 1 / static_cast<float>(cell);
    const float size = 0.012F * screen.display_size().x * per_pixel;
    const Plane lights = through_aperture(bright, Vec2{1, screen.pixel_aspect} * size);
    const Plane soft = gaussian_blur(lights, Vec2{size, size});
    const Vec2 centre = screen.to_pixel({0.5F, 0.5F}) * per_pixel;
    const Vec2 to_unit = screen.to_half_diagonals() * static_cast<float>(cell);
    // Lights fade toward the border, so that a flare does not pop as one leaves.
    const auto light = [&](const Plane& plane, Floats2 offset) -> Floats {
      const Floats2 point = offset + centre;
      const Floats margin = min(min(point.x, static_cast<float>(plane.width()) - point.x),
                                min(point.y, static_cast<float>(plane.height()) - point.y));
      return any(margin > 0) ? Bilinear(plane, point).of(plane) * sat(margin / (2 * size)) : 0;
    };
    // Each ghost's magnification, and the share of the light that its coating returns.
    std::vector<Vec2> lenses;
    for (int i = 0; i < ghost_count; ++i) {
      const float place = std::fmod(0.2F + 0.618F * static_cast<float>(i), 1.0F);
      const float scale = (i % 4 == 3 ? 0.3F + 0.4F * place : -0.25F - 1.5F * place) *
                          (1 + 0.06F * spread_of(channel));
      const float coating =
          1 + std::min(2 * dispersion, 1.0F) *
                  std::cos(2.4F * static_cast<float>(i) + 2.094F * static_cast<float>(channel));
      lenses.push_back({scale, 0.06F * coating / std::abs(scale)});
    }
    return compute_plane(lights.bounds(), [&](int x, int y) {
      const Floats2 offset = pixel_centers(x, y) - centre;
      Floats sum = 0;
      for (const auto [scale, share] : lenses) sum += light(lights, offset * (1 / scale)) * share;
      if (halo_strength == 0) return sum;
      // Chapman 2013, "Pseudo Lens Flare": each point looks a fixed way across the centre.
      const Floats distance = max(length(offset * to_unit), 1e-3F);
      const float ring = 0.9F * (1 + 0.15F * spread_of(channel));
      return sum + 0.15F * halo_strength * smoothstep(0.1F, 0.4F, distance) *
                       smoothstep(ring + 0.1F, ring, distance) *
                       light(soft, offset * (1 - ring / distance));
    });
  }

  void prepare(Frame& frame) {
    const ColorPlanes color = selection ? selected_color(frame, *selection) : frame.color();
    const Vec3 luma = frame.color_space().luma;
    const Screen screen = frame.measured_screen();
    const Planes<3> bright = compute_planes(frame.bounds(), [&](int x, int y) {
      const Floats3 c = load3(color, x, y);
      return c * sat(dot(c, luma) - threshold);
    });
    const bool draws_all = !(option.given("streaks") && streaks > 0) && ghosts.value_or(0) == 0 &&
                           halo.value_or(0) == 0;
    if (streaks > 0 && (draws_all || option.given("streaks"))) draw_streaks(bright, screen);
    const int ghost_count = ceil_int(ghosts.value_or(draws_all ? 4 : 0));
    const float halo_strength = halo.value_or(draws_all ? 1 : 0);
    if (ghost_count == 0 && halo_strength == 0) return;
    cell = ceil_div(screen.display.width, 480);
    for (int i = 0; i < 3; ++i)
      reflections[i] = draw_reflections(bright[i], i, screen, ghost_count, halo_strength);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    Floats3 glow = rays[0] ? at.here(rays) : Vec3{};
    if (reflections[0])
      glow +=
          Bilinear(reflections[0], at.pixel() * (1 / static_cast<float>(cell))).rgb_of(reflections);
    return add_glow(c, glow * (tint * intensity));
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Flare)

#include "filters/light/surfaces.h"
#include "lib/camera/camera_file.h"

SSFX_SIMD_BEGIN

struct Project : Effect {
  static constexpr About kAbout{
      .name = "project",
      .scope = Scope::kSurfaces,
      .summary = "Projects an image onto the scene, as a slide or a gobo",
      .needs = "depth,world",
      .example =
          "--image looks/window.png --projector looks/projector.json --mode light --strength 2",
      .details =
          "It throws a pattern of shade or light over the scene. `shadow` is `c * (1 - strength * "
          "image alpha * fade)`. `light` adds `albedo * image * "
          "strength * fade * max(N.L, 0)`. Nothing behind the projector is touched, and nothing in "
          "front of it casts a shadow."};

  enum class Mode : uint8_t { kShadow, kLight };
  const std::string image_file = option.file("image", "The image to project");
  const std::string camera_file =
      option.file("projector", "The projector's place and lens, as a camera file");
  const Mode mode = option.choice<Mode>(
      "mode", "shadow|light", "shadow darkens by the image's alpha; light adds its colour");
  const float strength = option.number("strength", 0.8F, kFactor, "How strong the projection is");
  const float fade = option.number("fade", 0.05F, {0, 0.5F, "of the image"},
                                   "The width of the image's soft border");

  Surfaces surfaces;
  Texture image;
  View projector;

  void check() const {
    if (image_file.empty() || camera_file.empty())
      fail<UsageError>("needs --image FILE and --projector FILE.json");
    check_camera_file(camera_file);
  }

  void prepare(Frame& frame) {
    if (mode == Mode::kLight) {
      surfaces.read(frame, true);
      surfaces.read_albedo(frame);
    } else {
      surfaces = {.depth = frame.depth(), .view = frame.placed_view()};
    }
    image = Texture::read(option, image_file, frame);
    const Screen screen{image.color[0].bounds(), image.color[0].bounds()};
    projector = {frame.read_camera(camera_file, screen), screen};
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats z = at.depth(surfaces.depth);
    const Floats3 position = world_position(surfaces.view, at.pixel(), z);
    const Floats3 local = to_camera(projector, position);
    const Floats2 texel = project(projector, local);
    const Floats amount =
        select(is_finite(z), strength * inside_border(image.color[0], texel, local.z, fade), 0);
    if (!any(amount > 0)) return c;
    if (mode == Mode::kShadow) {
      return {c.rgb * sat(1 - amount * Bilinear(image.color[3], texel).of(image.color[3])), c.a};
    }
    const Floats cosine = max(dot(at.inner(surfaces.normals), toward_eye(projector, position)), 0);
    return {c.rgb + surfaces.albedo(c, at) * image.rgb(texel) * (amount * cosine * c.a), c.a};
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Project)

#include "filters/air/element.h"
#include "filters/effect.h"

SSFX_SIMD_BEGIN

struct Merge : Effect {
  static constexpr About kAbout{
      .name = "merge",
      .scope = Scope::kSurfaces,
      .summary = "Sets another render into the frame by depth",
      .needs = "depth",
      .example = "--with test_images/element.exr --soft 0.2",
      .details =
          "Whichever is nearer goes over the other. With `--soft`, the element fades by `sat((z - "
          "its z) / soft)`, as soft particles do. Depth, normals and position become those of the "
          "nearer surface, and the data window grows to hold both."};

  const std::string with = option.file("with", "The element, with depth");
  const float soft =
      option.number("soft", 0, kDistance, "It fades over this depth before a surface");

  std::shared_ptr<const Element> element;
  Plane depth;

  void check() const {
    if (with.empty()) fail<UsageError>("needs --with FILE");
  }

  void fit(Frame& frame) {
    element = Element::read(option, with, frame,
                            {.whole = true, .normals = frame.channels().has(Role::kNormal)});
    shaded_area = element->reach;
  }

  void prepare(Frame& frame) {
    depth = frame.depth();
    Patch in_front{vector_aligned(element->reach), Plane(depth.width(), depth.height())};
    for_each_vector(in_front.area, [&](int x, int y) {
      const Bools nearer = load(element->depth, x, y) < load(depth, x, y);
      store(select(nearer & (amount_at(blend, x, y) >= 0.5F), 1, 0), in_front.where.row(y) + x);
    });
    const bool has_normals =
        frame.channels().has(Role::kNormal) && (element->normals[0] || frame.camera());
    frame.overwrite(
        in_front, element->depth,
        has_normals ? element->normals_seen_by([&] { return frame.view(); }) : Planes<3>{});
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats z = at.read(depth);
    return mean_over_surfaces(
        element->color, element->silhouettes, at, [&](const Rgba& own, const At& its) {
          const Floats its_z = its.read(element->depth);
          const Floats fade = soft > 0 ? sat((z - its_z) / soft) : 1;
          Floats front = select(its_z < z, fade, 0);
          // A glow or a wisp has no depth, and hides nothing: it shows on the background.
          front = select((!is_finite(min(z, its_z))) & (own.a < 0.999F), 1, front);
          return lerp(over(c, own), over(own, c), front);
        });
  }
};

SSFX_SIMD_END

SSFX_EFFECT(Merge)

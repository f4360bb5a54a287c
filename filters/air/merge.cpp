#include "filters/air/element.h"
#include "filters/effect.h"
#include "lib/fragments/from_deep.h"

SSFX_SIMD_BEGIN

struct Merge : Effect {
  static constexpr About kAbout{
      .name = "merge",
      .scope = Scope::kSurfaces,
      .summary = "Composites another render into the frame by depth (a Z-merge)",
      .needs = "depth",
      .example = "--with test_images/element.exr --soft 0.2",
      .details =
          "Whichever is nearer goes over the other. With `--soft`, the element fades by `sat((z - "
          "its z) / soft)`, as soft particles do. Depth, normals and position become those of the "
          "nearer surface, and the data window grows to hold both. Deep samples are interleaved."};

  const std::string with = option.file(
      "with", "The render to add, with a depth pass; LAYER picks one of its view layers",
      "FILE[:LAYER]");
  const float soft = option.number(
      "soft", 0, kDistance, "Fades the element over this distance before it meets a surface");

  std::shared_ptr<const Element> element;
  Plane depth;

  void check() const {
    if (with.empty()) fail<UsageError>("needs --with FILE");
  }

  void fit(Frame& frame) {
    element =
        Element::read(option, with, frame, {.whole = true, .normals = frame.has_normal_pass()});
    shaded_area = element->reach;
    divider = {element->depth, soft};
    if ((element->samples || frame.deep_pixels()) && soft == 0 && blend.is_whole() &&
        !frame.channels().overrides.raw_edges)
      merge_samples(frame);
  }

  /// The result stays deep, so that a later effect sees what each hides of the other.
  void merge_samples(Frame& frame) {
    const Box window = frame.screen().data;
    const FragmentList own = find_fragment_list(frame);
    interleave(
        own.is_deep ? *frame.deep_pixels() : samples_of(own, frame.color(), frame.depth(), window),
        element->samples
            ? *element->samples
            : samples_of(listed(guess_fragments(element->color, element->depth, frame.bounds()),
                                element->depth),
                         element->color, element->depth, window),
        frame);
    shaded_area = Box{};
  }

  /// Where the element is nearer, and has at least half the say.
  Region in_front() const {
    Region region;
    region.rows.resize(depth.height());
    const Box area = vector_aligned(element->reach);
    for_each_row(
        area.height, [&](int row) __attribute__((flatten)) {
          const int y = area.y + row;
          std::vector<Region::Run>& runs = region.rows[y];
          runs.resize(ceil_div(area.width, kLanes));
          Region::Run* next = runs.data();
          for (int x = area.x; x < area.right(); x += kLanes) {
            const Bools nearer = load(element->depth, x, y) < load(depth, x, y);
            *next = {x,
                     lane_bits(nearer & (amount_at(blend, x, y) *
                                             (blend.selection ? load(blend.selection, x, y) : 1) >=
                                         0.5F))};
            next += next->lanes != 0 ? 1 : 0;
          }
          runs.resize(next - runs.data());
        });
    return region;
  }

  void prepare(Frame& frame) {
    depth = frame.depth();
    const bool has_normals = frame.has_normal_pass() && (element->normals[0] || frame.camera());
    Element::Normals normals;
    if (has_normals) normals = element->normals_seen_by([&] { return frame.view(); });
    frame.has_inserts = true;
    if (!shaded_area.value_or(Box{}).empty()) frame.set_deep_pixels(nullptr);
    frame.overwrite(in_front(), element->depth, normals.planes, normals.to_world);
  }

  Rgba shade(const Rgba& c, const At& at) const {
    const Floats z = at.depth(depth);
    return mean_over_surfaces(
        element->color, element->fragments, at, [&](const Rgba& own, const At& its) {
          const Floats its_z = its.depth(element->depth);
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

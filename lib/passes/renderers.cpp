#include "lib/passes/renderers.h"

#include <algorithm>

#include "lib/passes/layers.h"

namespace ssfx {
namespace {

constexpr Renderer kUnknown;
constexpr Renderer kBlender{
    .name = "blender", .signature = "BlenderMultiChannel", .up = Axis::kZ, .trusted_depth = true};
constexpr Renderer kUnity{.name = "unity",
                          .depth = DepthKind::kReversedZBuffer,
                          .clip = {{0.3F, 1000}},
                          .motion = MotionKind::kSigned,
                          .up = Axis::kY};
constexpr Renderer kRenderMan{.name = "renderman"};

constexpr Renderer guerilla(std::string_view signature) {
  return {.name = "guerilla",
          .signature = signature,
          .signature_text = "guerilla",
          .normals = Space::kCamera,
          .positions = Space::kCamera};
}

constexpr Renderer kSigned[] = {
    kBlender,
    {.name = "blender", .signature = "cycles.", .up = Axis::kZ, .trusted_depth = true},
    {.name = "blender",
     .signature = "Software",
     .signature_text = "blender",
     .up = Axis::kZ,
     .trusted_depth = true},
    {.name = "arnold", .signature = "arnold/"},
    {.name = "vray",
     .signature = "vrayInfo/",
     .depth = DepthKind::kRadial,
     .normals = Space::kCamera},
    {.name = "karma", .signature = "Software", .signature_text = "karma"},
    {.name = "karma", .signature = "Software", .signature_text = "houdini"},
    {.name = "pbrt",
     .signature = "renderTimeSeconds",
     .normals = Space::kCamera,
     .positions = Space::kCamera},
    guerilla("comments"),
    guerilla("ImageDescription"),
    {.name = "mitsuba",
     .signature = "generatedBy",
     .signature_text = "mitsuba",
     .depth = DepthKind::kRadial,
     .free_names = true},
    {.name = "unreal",
     .signature = "unreal/",
     .motion = MotionKind::kUnsigned,
     .up = Axis::kZ,
     .unit = Unit::kCentimetre},
    {.name = "redshift", .signature = "rs/"},
    // Last, since other renderers' files pass through it.
    {.name = "nuke", .signature = "nuke/"},
};

constexpr PassName kPassNames[] = {
    {Role::kColor, "|rgba|rgb|c|ci|combined|beauty|finalimage"},
    {Role::kColor, "image|color|colour|main|default|composite|noisyimage"},
    {Role::kDepth, "z|depth|zdepth|depthz|cameradepth|pz"},
    {Role::kDepth, "vrayzdepth", DepthKind::kRadial},
    {.role = Role::kDepth,
     .names = "*worlddepth|*scenedepth",
     .depth = DepthKind::kPlanar,
     .unit = Unit::kCentimetre},
    {Role::kDepth, "*.t", DepthKind::kRadial},
    {Role::kDepth, "denoisingdepth"},
    {Role::kNormal, "ns|shnormal|shadingnormal"},
    {.role = Role::kNormal,
     .names = "nworld|*worldnormal|*worldnormals|normalworld",
     .space = Space::kWorld},
    {Role::kNormal, "n|normal|normals|nn"},
    {.role = Role::kNormal,
     .names = "vraynormals|ncam|ncamera|cameranormal",
     .space = Space::kCamera},
    {Role::kNormal, "geonormal|ng|denoisingnormal"},
    {.role = Role::kPosition,
     .names = "pworld|*worldposition|positionworld",
     .space = Space::kWorld},
    {Role::kPosition, "p|position|pos"},
    {.role = Role::kPosition, .names = "pcam|pcamera", .space = Space::kCamera},
    {.role = Role::kMotion, .names = "vector|speed", .motion = MotionKind::kBothWays},
    {.role = Role::kMotion, .names = "forward|motionfore", .motion = MotionKind::kForward},
    {Role::kMotion, "motionvector|motionvectors|motion|velocity|mv"},
    {.role = Role::kMotion, .names = "*motionvectors", .motion = MotionKind::kUnsigned},
    {.role = Role::kMotion, .names = "backward|motionback", .motion = MotionKind::kBackward},
    {Role::kAlbedo, "albedo|diffcol|diffusecolor"},
    {Role::kAlbedo, "diffusealbedo|*basecolor|diffusefilter|vraydiffusefilter|denoisingalbedo"},
    {Role::kId, "indexob|objectindex|id|objectid|vrayobjectid|shapeindex"},
    {Role::kId, "primid|indexma|materialindex|materialid"},
    {Role::kUv, "uv|st|texcoord"},
};

bool signs(const Renderer& renderer, const Attributes& attributes) {
  return std::ranges::any_of(attributes.list(), [&](const Attribute& attribute) {
    return lower(attribute.name).starts_with(lower(renderer.signature)) &&
           lower(attribute.bytes).find(renderer.signature_text) != std::string::npos;
  });
}

}  // namespace

const Renderer& identify_renderer(const ImageFile& file, const Part& part) {
  for (const Renderer& renderer : kSigned) {
    if (signs(renderer, part.attributes)) return renderer;
  }
  Strings part_names;
  for (const Part& other : file.parts) {
    if (is_carried(other)) continue;
    for (const Renderer& renderer : kSigned) {
      if (signs(renderer, other.attributes)) return renderer;
    }
    for (const Channel& channel : other.channels) {
      if (channel.name.ends_with(".Combined.R")) return kBlender;
      if (channel.name == "Ci.r") return kRenderMan;
    }
    part_names.push_back(other.name());
  }
  const bool unity = contains(part_names, "rgba") &&
                     (contains(part_names, "Depth") || contains(part_names, "MotionVectors"));
  return unity ? kUnity : kUnknown;
}

std::span<const PassName> pass_names() { return kPassNames; }

}  // namespace ssfx

#include "lib/passes/renderers.h"

#include <algorithm>

#include "lib/passes/layers.h"

namespace ssfx {
namespace {

constexpr Renderer kUnknown;
constexpr Renderer blender(std::string_view signature, std::string_view text = "",
                           bool sure = true) {
  return {.name = "blender",
          .signature = signature,
          .signature_text = text,
          .motion = MotionKind::kBothWays,
          .up = sure ? std::optional(Axis::kZ) : std::nullopt,
          .trusted_depth = sure,
          .sensor_on_longer_side = true,
          .mist = Falloff::kQuadratic};
}
constexpr Renderer kBlender = blender("BlenderMultiChannel");
/// Its File Output node writes a resolution of 72 dots an inch, and nothing else.
constexpr Renderer kBlenderFileOutput = blender("xDensity", "", false);
constexpr Renderer kUnity{.name = "unity",
                          .depth = DepthKind::kReversedZBuffer,
                          .clip = {{0.3F, 1000}},
                          .motion = MotionKind::kSigned,
                          .up = Axis::kY,
                          .left_handed = true};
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
    blender("cycles."),
    blender("Software", "blender"),
    {.name = "arnold", .signature = "arnold/"},
    {.name = "vray",
     .signature = "vrayInfo/",
     .depth = DepthKind::kRadial,
     .normals = Space::kCamera},
    {.name = "vray",
     .signature = "vrayChannelInfo",
     .depth = DepthKind::kRadial,
     .normals = Space::kCamera},
    {.name = "karma", .signature = "renderTime_s"},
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
     .unit = Unit::kCentimetre,
     .left_handed = true},
    {.name = "redshift", .signature = "rs/", .normalizes_motion = true},
    // Last, since other renderers' files pass through it.
    {.name = "nuke", .signature = "nuke/"},
};

constexpr PassName kPassNames[] = {
    {Role::kColor, "|rgba|rgb|c|ci|combined|beauty|finalimage"},
    {Role::kColor, "image|color|colour|main|default|composite|noisyimage"},
    {Role::kDepth, "z|depth|zdepth|depthz|cameradepth|pz|zz|camz|cameraz|viewz"},
    {Role::kDepth, "vrayzdepth", DepthKind::kRadial},
    {.role = Role::kDepth,
     .names = "*worlddepth|*scenedepth",
     .depth = DepthKind::kPlanar,
     .unit = Unit::kCentimetre},
    {Role::kDepth, "*.t", DepthKind::kRadial},
    {.role = Role::kDepth,
     .names = "denoisingdepth",
     .depth = DepthKind::kRadial,
     .filtered = true},
    {.role = Role::kDepth, .names = "mist", .depth = DepthKind::kMist},
    {Role::kNormal, "ns|shnormal|shadingnormal"},
    {.role = Role::kNormal,
     .names = "nworld|*worldnormal|*worldnormals|normalworld",
     .space = Space::kWorld},
    {Role::kNormal, "n|normal|normals|nn"},
    {.role = Role::kNormal,
     .names = "vraynormals|ncam|ncamera|cameranormal",
     .space = Space::kCamera},
    {Role::kNormal, "geonormal|ng"},
    {.role = Role::kNormal, .names = "denoisingnormal", .space = Space::kCamera, .filtered = true},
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
    {.role = Role::kDepth,
     .names = "*zdepth*|*depth|depth*|*zbuffer*|zpass|aovz|rsz|zaov",
     .guessed = true},
    {.role = Role::kDepth,
     .names = "distance|cameradistance|raydistance|zdistance",
     .depth = DepthKind::kRadial,
     .guessed = true},
    {.role = Role::kNormal,
     .names = "*normal|*normals|normalsshading|normalsgeometry",
     .guessed = true},
};

/// Names that hold "depth" or "normal" and mean something else.
constexpr std::string_view kFalseFriends =
    "*raydepth*|*pathdepth*|*optical*|*bitdepth*|*field*|*mask*|*matte*|*sss*|*volume*|*tangent*|*"
    "bump*";
constexpr std::string_view kLightNames =
    "*diff*|*spec*|*gloss*|*trans*|*emi*|*direct*|*light*|*reflect*|*refract*|*coat*|*sheen*|*sss*|"
    "*subsurface*|*volume*|*albedo*|*beauty*|*combined*|rgba*|env|*environment*|*background*|gi|"
    "vraygi|*atmosphere*|*caustic*";

bool goes_by(std::string_view patterns, std::string_view name) {
  std::string plain = lower(name);
  std::erase_if(plain, [](char letter) { return letter == ' ' || letter == '_' || letter == '-'; });
  return std::ranges::any_of(split(patterns, '|'), [&](std::string_view pattern) {
    const bool any_start = pattern.starts_with('*');
    const bool any_end = pattern.ends_with('*');
    pattern =
        pattern.substr(any_start ? 1 : 0, pattern.size() - (any_start ? 1 : 0) - (any_end ? 1 : 0));
    if (any_start)
      return any_end ? plain.find(pattern) != std::string::npos : plain.ends_with(pattern);
    return any_end ? plain.starts_with(pattern) : plain == pattern;
  });
}

bool is_file_output(const Attributes& attributes) {
  return attributes.number(kBlenderFileOutput.signature) == 72 &&
         std::ranges::all_of(attributes.list(), [](const Attribute& attribute) {
           return goes_by(
               "xdensity|capdate|pixelaspectratio|screenwindow*|name|type|chunkcount|ssfx*|"
               "colorinteropid|"
               "chromaticities|dwa*",
               attribute.name);
         });
}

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
      if (channel.name.starts_with("Ci.") && channel.name.ends_with(".r")) return kRenderMan;
    }
    part_names.push_back(other.name());
  }
  const bool unity = contains(part_names, "rgba") &&
                     (contains(part_names, "Depth") || contains(part_names, "MotionVectors"));
  if (unity) return kUnity;
  return is_file_output(part.attributes) ? kBlenderFileOutput : kUnknown;
}

const PassName* find_pass_name(std::string_view name, bool may_be_color) {
  for (const PassName& entry : kPassNames) {
    if (entry.role == Role::kColor && !may_be_color) continue;
    if (goes_by(entry.names, name) && !(entry.guessed && goes_by(kFalseFriends, name)))
      return &entry;
  }
  return nullptr;
}

bool names_light(std::string_view name) { return goes_by(kLightNames, name); }

}  // namespace ssfx

#include "lib/image/color_tags.h"

#include <algorithm>

#include "lib/base/fail.h"

namespace ssfx {

namespace {

using Curve = Transfer::Curve;

constexpr const char* kInteropId = "colorInteropID";
constexpr const char* kAcesFlag = "acesImageContainerFlag";
/// Holds the ID that `display` wrote. Once another program changes the ID, it no longer counts.
constexpr const char* kDisplayMark = "ssfxDisplay";
constexpr const char* kRendererNames[] = {"unreal/colorSpace/destination", "arnold/color_space",
                                          "oiio:ColorSpace"};

struct NamedCurve {
  std::string_view id, spellings;
  Transfer transfer;
};
constexpr NamedCurve kCurves[] = {
    {"lin", "lin|acescg|aces2065|raw|none", {}},
    {"pq", "pq|2084", {Curve::kPq}},
    {"hlg", "hlg", {Curve::kHlg}},
    {"g18", "g18|gamma18", {Curve::kGamma, 1.8F}},
    {"g22", "g22|gamma22", {Curve::kGamma, 2.2F}},
    {"g24", "g24|gamma24|1886", {Curve::kGamma, 2.4F}},
    {"g26", "g26|gamma26", {Curve::kGamma, 2.6F}},
    {"cineon", "cineon|kodaklog", {Curve::kCineon}},
    {"srgb", "srgb|displayp3", {Curve::kSrgb}},
};
constexpr Transfer kAdobeGamma{Curve::kGamma, 563.0F / 256};

bool mentions(const std::string& name, std::string_view spellings) {
  return std::ranges::any_of(split(spellings, '|'), [&](const std::string& word) {
    return name.find(word) != std::string::npos;
  });
}

bool holds_data(const Part& part) { return part.attributes.text(kInteropId) == "data"; }

}  // namespace

std::optional<ColorEncoding> ColorEncoding::named(std::string_view name) {
  std::string plain = lower(name.substr(name.rfind(':') + 1));  // Without an ID's namespace.
  std::erase_if(plain, [](unsigned char letter) { return std::isalnum(letter) == 0; });
  ColorEncoding encoding{.for_display = mentions(plain, "display|output")};
  const auto gamut = std::ranges::find_if(
      known_gamuts(), [&](const Gamut& known) { return mentions(plain, known.spellings); });
  const auto* curve = std::ranges::find_if(
      kCurves, [&](const NamedCurve& known) { return mentions(plain, known.spellings); });
  const bool has_gamut = gamut != known_gamuts().end();
  if (has_gamut) encoding.primaries = gamut->primaries;
  if (curve != std::end(kCurves)) encoding.transfer = curve->transfer;
  // "Linear" is Rec.709, but "Linear ARRI Wide Gamut 4" is not.
  if (!has_gamut) {
    const bool bare =
        index_among("lin|linear|scenelinear|raw|none|cineon|kodaklog|gamma18|gamma22|gamma24",
                    plain)
            .has_value();
    return bare ? std::optional(encoding) : std::nullopt;
  }
  if (curve == std::end(kCurves)) {
    // Other curves: camera logs, ACEScct, and displays that do not say theirs.
    if (mentions(plain, "log|acescc|camera|display|output|gamma") || plain.ends_with("scene"))
      return std::nullopt;
    if (gamut->id == "adobergb") encoding.transfer = kAdobeGamma;
  }
  if (gamut->id == "adobergb" && encoding.transfer.gamma == 2.2F) encoding.transfer = kAdobeGamma;
  if (gamut->name == "XYZ" && encoding.transfer.gamma == 2.6F) encoding.transfer = {Curve::kDcdm};
  return encoding;
}

std::string ColorEncoding::id() const {
  const Transfer usual = transfer == kAdobeGamma          ? Transfer{Curve::kGamma, 2.2F}
                         : transfer.curve == Curve::kDcdm ? Transfer{Curve::kGamma, 2.6F}
                                                          : transfer;
  const auto* curve = std::ranges::find(kCurves, usual, &NamedCurve::transfer);
  const Gamut* gamut = find_gamut(primaries);
  if (curve == std::end(kCurves) || gamut == nullptr) return "";
  return fmt::format("{}{}_{}_{}", transfer.curve == Curve::kCineon ? "ssfx:" : "", curve->id,
                     for_display && gamut->name == "XYZ" ? "xyzd65" : gamut->id,
                     for_display ? "display" : "scene");
}

ColorTags read_color_tags(const ImageFile& file, const Part& part) {
  const auto holder = [&](std::string_view name) -> const Attributes& {
    if (part.attributes.find(name) != nullptr) return part.attributes;
    const auto other = std::ranges::find_if(file.parts, [&](const Part& each) {
      return each.attributes.find(name) != nullptr && !holds_data(each) && !is_carried(each);
    });
    return other == file.parts.end() ? part.attributes : other->attributes;
  };
  ColorTags tags;
  Strings unknown;
  const auto take = [&](const char* attribute) {
    const std::string name = holder(attribute).text(attribute);
    if (tags.stated || name.empty()) return;
    const auto encoding = ColorEncoding::named(name);
    if (!encoding) return unknown.push_back(fmt::format("{} '{}'", attribute, name));
    tags = {*encoding, true};
    const Curve curve = encoding->transfer.curve;
    if (curve == Curve::kPq || curve == Curve::kHlg) {
      tags.notes.push_back(fmt::format("its colour is HDR ({}), and 100 nits is taken as 1", name));
    } else if (curve != Curve::kLinear && std::string_view(attribute) != kInteropId) {
      tags.notes.push_back(fmt::format(
          "its {} is '{}', so its colour is decoded as {}; --input-space overrides that", attribute,
          name, encoding->id()));
    }
  };

  // In the order of the Color Interop Forum's recommendation for OpenEXR.
  if (holder(kAcesFlag).number(kAcesFlag) == 1) return {*ColorEncoding::named("ACES2065-1"), true};
  const std::string id = holder(kInteropId).text(kInteropId);
  if (id == "data") return {.stated = true};
  if (!id.empty() && holder(kDisplayMark).text(kDisplayMark) == id) {
    return {ColorEncoding::named(id).value_or(ColorEncoding{.for_display = true}), true, true};
  }
  take(kInteropId);
  if (const auto stated = holder("chromaticities").numbers("chromaticities");
      !tags.stated && stated.size() == tags.encoding.primaries.size()) {
    std::ranges::copy(stated, tags.encoding.primaries.begin());
    tags.stated = true;
  }
  for (const char* attribute : kRendererNames) take(attribute);
  for (const std::string& tag : unknown) {
    const std::string taken = tags.encoding.id();
    tags.notes.push_back(fmt::format(
        "its {} is not understood, so its colour is taken as {}; --input-space says what it is",
        tag, taken.empty() ? "linear" : taken));
  }
  return tags;
}

void write_color_tags(ImageFile& file, const ColorEncoding& encoding) {
  const std::string id = encoding.id();
  const Gamut* gamut = find_gamut(encoding.primaries);
  for (Part& part : file.parts) {
    Attributes& header = part.attributes;
    for (const char* name : {kAcesFlag, kDisplayMark, "chromaticities"}) header.take(name);
    // For readers that know no IDs. All parts must agree on it.
    if (gamut != &known_gamuts().back())
      header.set({"chromaticities", "chromaticities", packed(encoding.primaries)});
    if (holds_data(part)) continue;
    header.take(kInteropId);
    if (!id.empty()) header.set_text(kInteropId, id);
    for (const char* name : kRendererNames) {
      if (header.find(name) != nullptr) header.set_text(name, id);
    }
  }
}

void write_display_tags(ImageFile& file, const std::optional<ColorEncoding>& encoding) {
  write_color_tags(file, encoding.value_or(ColorEncoding{}));
  // sRGB comes back to the same codes however it is read.
  if (encoding && encoding->id() == "srgb_rec709_display") return;
  const std::string id = encoding ? encoding->id() : "ssfx:display";
  for (Part& part : file.parts) {
    if (holds_data(part)) continue;
    part.attributes.set_text(kInteropId, id);
    part.attributes.set_text(kDisplayMark, id);
    for (const char* name : kRendererNames) {
      if (part.attributes.find(name) != nullptr) part.attributes.set_text(name, id);
    }
  }
}

}  // namespace ssfx

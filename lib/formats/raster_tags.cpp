#include "lib/formats/raster_tags.h"

#include <map>

#include "lib/base/fail.h"
#include "lib/formats/png_reader.h"

namespace ssfx {

namespace {

using Codes = std::map<int, std::string>;

// ITU-T H.273, tables 2 and 3. Video's curves are shown as BT.1886 shows them.
const Codes& primaries_codes() {
  static const Codes codes{{1, "rec709"}, {9, "rec2020"}, {10, "xyzd65"}, {12, "p3d65"}};
  return codes;
}
const Codes& transfer_codes() {
  static const Codes codes{{1, "g24"},  {4, "g22"},  {6, "g24"}, {8, "lin"},  {13, "srgb"},
                           {14, "g24"}, {15, "g24"}, {16, "pq"}, {17, "g26"}, {18, "hlg"}};
  return codes;
}

ColorTags known_as(std::string_view name) {
  return {ColorEncoding::named(name).value_or(ColorEncoding{}), true};
}

ColorTags not_understood(ColorTags usual, std::string_view what) {
  usual.notes.push_back(fmt::format(
      "its {} is not understood, so its colour is taken as {}; --input-space says what it is", what,
      usual.encoding.id()));
  return usual;
}

/// A profile is known by its description, which is ASCII or UTF-16.
ColorTags from_profile(std::string profile, const ColorTags& usual) {
  std::erase(profile, '\0');
  profile = lower(profile);
  const auto has = [&](std::string_view word) { return profile.find(word) != std::string::npos; };
  const bool linear = has("linear") || has("g10") || usual.encoding.transfer.is_linear();
  if (has("display p3")) return known_as(linear ? "lin_p3d65" : "srgb_p3d65");
  if (has("adobe rgb")) return known_as(linear ? "lin_adobergb" : "g22_adobergb");
  if (has("srgb")) return known_as(linear ? "lin_rec709" : "srgb_rec709");
  return not_understood(usual, "ICC profile");
}

/// In the order of the PNG specification, third edition, section 4.3.
ColorTags from_png(const Raster& raster, std::string_view file, ColorTags tags) {
  auto chunks = png_chunks(file);
  if (const std::string_view codes = chunks["cICP"]; codes.size() == 4) {
    const auto primaries = primaries_codes().find(codes[0]);
    const auto transfer = transfer_codes().find(codes[1]);
    if (primaries == primaries_codes().end() || transfer == transfer_codes().end() || codes[3] != 1)
      return not_understood(tags, "cICP chunk");
    return known_as(transfer->second + "_" + primaries->second);
  }
  if (chunks.contains("iCCP")) return from_profile(raster.icc_profile, tags);
  if (chunks.contains("sRGB")) return tags;
  constexpr float kScale = 100000;
  if (const std::string_view gamma = chunks["gAMA"];
      gamma.size() == 4 && big_endian_at(gamma, 0) > 1000) {
    const float power = kScale / static_cast<float>(big_endian_at(gamma, 0));
    tags.encoding.transfer = power == 1 ? Transfer{} : Transfer{Transfer::Curve::kGamma, power};
  }
  if (const std::string_view points = chunks["cHRM"]; points.size() == 32) {
    for (size_t i = 0; i < 8; ++i) {  // White comes first there.
      tags.encoding.primaries[(i + 6) % 8] =
          static_cast<float>(big_endian_at(points, 4 * i)) / kScale;
    }
  }
  return tags;
}

ColorTags from_film_scan(const Raster& raster, const ColorTags& usual) {
  const std::string& curve = raster.dpx_transfer;
  const auto noted = [&](std::string_view name, std::string_view what) {
    ColorTags tags = known_as(name);
    tags.notes.push_back(fmt::format(
        "its colour is marked as {}, and is decoded so; --input-space overrides that", what));
    return tags;
  };
  if (raster.format == "cineon" || curve == "Printing density" || curve == "Logarithmic")
    return noted("cineon", "Cineon log");
  if (raster.linear || curve.empty() || curve == "Undefined") return usual;
  // FFmpeg marks all that it writes as linear.
  if (curve == "Linear")
    return raster.software.starts_with("Lavc") ? usual : noted("linear", "linear");
  if (curve.starts_with("ITU-R")) return noted("g24_rec709", "video (gamma 2.4)");
  return not_understood(usual, fmt::format("transfer '{}'", curve));
}

}  // namespace

ColorTags read_raster_tags(const Raster& raster, std::string_view file) {
  ColorTags usual = known_as(raster.linear ? "linear" : "srgb");
  if (raster.format == "png") return from_png(raster, file, usual);
  if (raster.format == "dpx" || raster.format == "cineon") return from_film_scan(raster, usual);
  if (!raster.icc_profile.empty()) return from_profile(raster.icc_profile, usual);
  if (raster.format == "targa" && raster.color_space.starts_with("Gamma")) {
    const auto gamma = parse_number(raster.color_space.substr(5));
    if (!gamma || *gamma <= 0) return not_understood(usual, "gamma");
    return {{.transfer = {Transfer::Curve::kGamma, static_cast<float>(*gamma)}}, true};
  }
  return usual;
}

std::string cicp_of(const std::string& id) {
  for (const auto& [primaries, gamut] : primaries_codes()) {
    for (const auto& [transfer, curve] : transfer_codes()) {
      if (id == fmt::format("{}_{}_display", curve, gamut))
        return {static_cast<char>(primaries), static_cast<char>(transfer), 0, 1};
    }
  }
  return "";
}

}  // namespace ssfx

#include "lib/options/option_spec.h"

#include <charconv>
#include <map>

#include "lib/image/transfer.h"
#include "lib/options/option_values.h"

namespace ssfx {
namespace {

Vec3 parse_hex(std::string_view option, std::string_view text) {
  std::string digits(text.substr(1));
  if (digits.size() == 3) {
    digits = {digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]};
  }
  uint32_t code = 0;
  const char* end = digits.data() + digits.size();
  if (digits.size() != 6 || std::from_chars(digits.data(), end, code, 16).ptr != end) {
    fail<UsageError>("--{}: '{}' is not a colour such as '#8899aa'", option, text);
  }
  const auto channel = [&](int shift) {
    return linear_from_srgb(static_cast<float>(code >> shift & 255) / 255);
  };
  return {channel(16), channel(8), channel(0)};
}

std::vector<float> parse_list(const OptionSpec& spec, std::string_view text,
                              const Mat3& from_rec709) {
  const bool colored = spec.kind == OptionKind::kColor || spec.kind == OptionKind::kLight;
  std::vector<float> values;
  for (const std::string& word : split(text, ',')) {
    const std::string_view item = trim(word);
    if (colored && item.starts_with('#')) {
      const Vec3 color = from_rec709 * parse_hex(spec.name, item);
      values.insert(values.end(), {color.x, color.y, color.z});
    } else {
      values.push_back(
          static_cast<float>(parse_bounded(spec.name, item, spec.range.least, spec.range.most)));
    }
  }
  return values;
}

std::vector<float> parse_value(const OptionSpec& spec, std::string_view text,
                               const Mat3& from_rec709) {
  const auto [least, most, unit] = spec.range;
  if (spec.kind == OptionKind::kNumber) {
    return {static_cast<float>(parse_bounded(spec.name, text, least, most))};
  }
  if (spec.kind == OptionKind::kInteger) {
    return {static_cast<float>(
        parse_bounded_integer(spec.name, text, static_cast<int>(least), static_cast<int>(most)))};
  }
  std::vector<float> values = parse_list(spec, text, from_rec709);
  const bool light = spec.kind == OptionKind::kLight;
  const size_t wanted = light ? 6 : split(spec.form, ',').size();
  if (light && values.size() == 3) values.push_back(1);
  if (wanted <= 3 ? values.size() == 1 : light && values.size() == 4) {
    values.resize(wanted, values.back());
  }
  if (values.size() != wanted) {
    const bool comma = spec.kind == OptionKind::kColor && values.size() == 2;
    fail<UsageError>("--{}: '{}' is not {}{}", spec.name, text, spec.form,
                     comma ? " or one number; if that is a decimal comma, write a point" : "");
  }
  if (spec.kind == OptionKind::kDirection && values == std::vector<float>(3)) {
    fail<UsageError>("--{}: '{}' points nowhere", spec.name, text);
  }
  return values;
}

}  // namespace

std::optional<Vec2> parse_pixel_point(std::string_view option, std::string_view text, Vec2 size) {
  if (!text.ends_with("px")) return std::nullopt;
  const Strings words = split(text, ',');
  if (words.size() != 2)
    fail<UsageError>("--{}: '{}' is not a point such as 120,60px", option, text);
  const auto share = [&](std::string_view word, float side) {
    if (word.ends_with("px")) word.remove_suffix(2);
    // Rounded up, so that it falls in that pixel and not in the one before.
    return std::nextafter(static_cast<float>(parse_bounded(option, word, -1e6, 1e6) / side),
                          kInfinity);
  };
  return Vec2{share(words[0], size.x), share(words[1], size.y)};
}

std::string OptionSpec::default_text() const {
  if (kind == OptionKind::kChoice) return split(form, '|').front();
  const bool grey = kind == OptionKind::kColor && fallback.size() == 3 &&
                    fallback[0] == fallback[1] && fallback[0] == fallback[2];
  Strings items;
  for (const float value : fallback) items.push_back(fmt::format("{:g}", value));
  return grey ? items.front() : join(items, ",");
}

std::vector<float> parse_numbers(const OptionSpec& spec, std::string_view text, int frame,
                                 const Mat3& from_rec709) {
  if (text.find('@') == std::string_view::npos) {
    // Without keyframes, a colon is free to stand between a light's place and its colour.
    const std::string value =
        spec.kind == OptionKind::kLight ? join(split(text, ':'), ",") : std::string(text);
    return parse_value(spec, value, from_rec709);
  }
  std::map<double, std::vector<float>> keys;
  for (const std::string& key : split(text, ':')) {
    const Strings halves = split(key, '@');
    const auto at = halves.size() == 2 ? parse_number(halves[1]) : std::nullopt;
    if (!at || std::abs(*at) > 1e10) {
      fail<UsageError>("--{}: '{}' is not a keyframe; write VALUE@FRAME:VALUE@FRAME", spec.name,
                       key);
    }
    if (!keys.emplace(*at, parse_value(spec, halves[0], from_rec709)).second) {
      fail<UsageError>("--{}: has two keyframes at frame {:g}", spec.name, *at);
    }
  }
  const auto after = keys.upper_bound(frame);
  if (after == keys.begin()) return after->second;
  auto [start, values] = *std::prev(after);
  for (size_t i = 0; i < values.size() && after != keys.end(); ++i) {
    values[i] = static_cast<float>(
        std::lerp(values[i], after->second[i], (frame - start) / (after->first - start)));
  }
  return values;
}

}  // namespace ssfx

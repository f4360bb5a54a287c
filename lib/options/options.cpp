#include "lib/options/options.h"

#include "lib/base/files.h"
#include "lib/base/frame_pattern.h"

namespace ssfx {
namespace {

constexpr Range kPoint{-100, 100, "0..1 of the picture, or X,Ypx"};

Vec3 vec3_of(const std::vector<float>& values, size_t first = 0) {
  return {values[first], values[first + 1], values[first + 2]};
}

}  // namespace

Cache::Item Cache::item(const std::string& key, FunctionRef<Item()> load, size_t most) {
  const std::scoped_lock lock(mutex_);
  const auto found = std::ranges::find(items_, key, &std::pair<std::string, Item>::first);
  if (found != items_.end()) {
    std::rotate(found, found + 1, items_.end());
  } else {
    items_.emplace_back(key, load());
    if (items_.size() > most) items_.erase(items_.begin());
  }
  return items_.back().second;
}

Strings Options::values_of(Text name) const {
  Strings values;
  for (const auto& [word, value] : arguments_.words) {
    if (word == name) values.push_back(value);
  }
  return values;
}

Strings Options::declare(OptionSpec spec) {
  Strings values = values_of(spec.name);
  if (spec.kind != OptionKind::kFlag && !spec.bare && contains(values, "")) {
    fail<UsageError>("--{}: its value is empty; it takes {}", spec.name, spec.form);
  }
  specs_.push_back(std::move(spec));
  return values;
}

/// Rewrites each keyframe that is in pixels, as 120,60px is.
std::string Options::without_pixels(Text name, const std::string& point) const {
  Strings keys = split(point, ':');
  for (std::string& key : keys) {
    const size_t end = std::min(key.find('@'), key.size());
    if (const auto place =
            parse_pixel_point(name, key.substr(0, end), frame_.size * (1 / frame_.pixel_scale)))
      key.replace(0, end, fmt::format("{},{}", place->x, place->y));
  }
  return join(keys, ":");
}

std::vector<float> Options::declare_numbers(OptionSpec spec) {
  std::vector<float> result = spec.fallback;
  for (float& value : result) {
    if (spec.range.unit.starts_with("scene units")) value *= frame_.units_per_metre;
    if (spec.range.unit == kDensity.unit) value /= frame_.units_per_metre;
  }
  for (const std::string& text : declare(std::move(spec))) {  // The last one given counts.
    result = parse_numbers(
        specs_.back(),
        specs_.back().range.unit == kPoint.unit ? without_pixels(specs_.back().name, text) : text,
        frame_.number, frame_.from_rec709);
  }
  for (float& value : result)
    value *= specs_.back().range.unit == "pixels" ? frame_.pixel_scale : 1;
  return result;
}

bool Options::flag(Text name, Text help) {
  return !declare({name, OptionKind::kFlag, "", help}).empty();
}

float Options::number(Text name, float fallback, Range range, Text help) {
  return declare_numbers({name, OptionKind::kNumber, "N", help, range, {fallback}})[0];
}

std::optional<float> Options::number(Text name, Range range, Text help) {
  const auto values = declare_numbers({name, OptionKind::kNumber, "N", help, range});
  return values.empty() ? std::nullopt : std::optional(values[0]);
}

std::optional<float> Options::level(Text name, float bare, Range range, Text help) {
  std::optional<float> result;
  for (const std::string& text : declare(
           {.name = name, .form = kOptionalNumber, .help = help, .range = range, .bare = bare})) {
    result = text.empty() ? bare : parse_numbers(specs_.back(), text, frame_.number)[0];
    if (range.unit == "pixels") *result *= frame_.pixel_scale;
  }
  return result;
}

int Options::integer(Text name, int fallback, Range range, Text help) {
  const float value = declare_numbers(
      {name, OptionKind::kInteger, "N", help, range, {static_cast<float>(fallback)}})[0];
  return static_cast<int>(std::lround(std::max(value, range.least)));
}

Vec3 Options::color(Text name, Vec3 fallback, Text help, Range range) {
  return vec3_of(declare_numbers(
      {name, OptionKind::kColor, "R,G,B", help, range, {fallback.x, fallback.y, fallback.z}}));
}

std::optional<Vec3> Options::color(Text name, Text help) {
  const auto values = declare_numbers({name, OptionKind::kColor, "R,G,B", help, kFactor});
  return values.empty() ? std::nullopt : std::optional(vec3_of(values));
}

std::optional<Vec3> Options::direction(Text name, Text help) {
  const auto values = declare_numbers({name, OptionKind::kDirection, "X,Y,Z", help, {-1e9F, 1e9F}});
  return values.empty() ? std::nullopt : std::optional(normalize(vec3_of(values)));
}

std::vector<float> Options::numbers(Text name, Text form, Range range, Text help,
                                    std::vector<float> fallback) {
  return declare_numbers({name, OptionKind::kNumbers, form, help, range, std::move(fallback)});
}

std::optional<Vec2> Options::point(Text name, std::optional<Vec2> fallback, Text help) {
  const auto values =
      numbers(name, "X,Y", kPoint, help,
              fallback ? std::vector<float>{fallback->x, fallback->y} : std::vector<float>{});
  return values.empty() ? std::nullopt : std::optional(Vec2{values[0], values[1]});
}

std::vector<Light> Options::lights(Text name, Text help) {
  std::vector<Light> result;
  for (const std::string& text :
       declare({name, OptionKind::kLight, "X,Y,Z[,R,G,B]", help, {-1e9F, 1e9F}, {}, true})) {
    const std::vector<float> values =
        parse_numbers(specs_.back(), text, frame_.number, frame_.from_rec709);
    result.push_back({vec3_of(values), vec3_of(values, 3)});
  }
  return result;
}

int Options::choice_index(Text name, Text names, Text help) {
  int index = 0;
  for (const std::string& word : declare({name, OptionKind::kChoice, names, help})) {
    index = parse_choice<int>(name, names, word);
  }
  return index;
}

unsigned Options::choices(Text name, Text names, Text help) {
  unsigned bits = 0;
  for (const std::string& list : declare({name, OptionKind::kChoices, names, help})) {
    for (const std::string& word : split(list, ',')) {
      bits |= 1U << parse_choice<int>(name, names, trim(word));
    }
  }
  return bits;
}

std::string Options::path_of(const std::string& value) const {
  return path_for_frame(resolve_path(arguments_.folder, value), frame_.number);
}

std::string Options::file(Text name, Text help, Text form) {
  const Strings values = declare({name, OptionKind::kFile, form, help});
  return values.empty() ? "" : path_of(values.back());
}

Strings Options::files(Text name, Text help) {
  Strings paths = declare({name, OptionKind::kFile, "FILE", help, {}, {}, true});
  for (std::string& path : paths) path = path_of(path);
  return paths;
}

std::string Options::source(Text name, Text help) {
  const Strings values = declare({name, OptionKind::kSource, "SOURCE", help});
  return values.empty() ? "" : values.back();
}

NumberOrSource Options::number_or_source(Text name, float fallback, Range range, Text help) {
  const Strings values = declare({name, OptionKind::kSource, "N|SOURCE", help, range, {fallback}});
  if (values.empty()) return {fallback, ""};
  if (values.back().find_first_not_of("0123456789.+-e@:") != std::string::npos)
    return {fallback, values.back()};
  return {
      parse_numbers({name, OptionKind::kNumber, "N", help, range}, values.back(), frame_.number)[0],
      ""};
}

ColorOrFile Options::color_or_file(Text name, Text help) {
  const Strings values = declare({name, OptionKind::kText, "COLOUR|FILE", help});
  if (values.empty()) return {};
  if (values.back().find_first_not_of("0123456789abcdefABCDEF#.,+-@:") != std::string::npos)
    return {std::nullopt, path_of(values.back())};
  const auto rgb = parse_numbers({name, OptionKind::kColor, "R,G,B", help, kFactor}, values.back(),
                                 frame_.number, frame_.from_rec709);
  return {Vec3{rgb[0], rgb[1], rgb[2]}, ""};
}

std::string Options::text(Text name, Text help) {
  const Strings values = declare({name, OptionKind::kText, "NAME", help});
  return values.empty() ? "" : values.back();
}

bool Options::is_keyframed(Text name) const {
  return join(values_of(name)).find('@') != std::string::npos;
}

bool Options::is_sequence(Text name) const {
  const Strings values = values_of(name);
  return !values.empty() &&
         path_of(values.back()) != resolve_path(arguments_.folder, values.back());
}

void Options::exclude(Text name, Text other) const {
  if (given(name) && given(other)) fail<UsageError>("takes --{} or --{}, not both", name, other);
}

void Options::depend(Text name, Text other) const {
  if (given(name) && !given(other)) fail<UsageError>("--{} needs --{}", name, other);
}

void Options::only(Text names, bool applies, Text when) {
  for (const std::string& name : applies ? Strings{} : split(names, '|')) {
    if (given(name))
      notes_.push_back(fmt::format("--{} is ignored: it is used only {}", name, when));
  }
}

}  // namespace ssfx

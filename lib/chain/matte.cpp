#include "lib/chain/matte.h"

#include <fnmatch.h>

#include <set>

#include "lib/options/option_spec.h"
#include "lib/options/option_values.h"

namespace ssfx {

namespace {

std::vector<uint32_t> parse_ids(std::string_view option, const std::string& list) {
  std::vector<uint32_t> ids;
  for (const std::string& word : split(list, ','))
    ids.push_back(
        static_cast<uint32_t>(std::llround(parse_bounded(option, trim(word), -5e9, 5e9))));
  return ids;
}

/// 1 from `near` to `far`. Each end fades over `soft`, half of it on either side.
struct DepthRange {
  DepthRange(std::string_view option, const std::string& list) {
    const Strings words = split(list, ',');
    if (words.size() != 2 && words.size() != 3)
      fail<UsageError>("--{}: 'depth={}' is not depth=NEAR,FAR or depth=NEAR,FAR,SOFT", option,
                       list);
    const auto number = [&](size_t i) {
      return static_cast<float>(i < words.size() ? parse_bounded(option, words[i], 0, 1e30) : 0);
    };
    std::tie(near, far, soft) = std::tuple(number(0), number(1), number(2));
    if (far < near) fail<UsageError>("--{}: in 'depth={}', FAR is less than NEAR", option, list);
  }

  float operator()(float depth) const {
    const float inside =
        std::min(near == 0 ? kInfinity : depth - near, far - std::min(depth, 1e9F));
    return soft > 0 ? saturate(0.5F + inside / soft) : inside >= 0 ? 1 : 0;
  }

  float near = 0, far = 0, soft = 0;
};

/// The pixel at "@X,Y", in 0..1 of a display window of that size. Nothing for any other text.
std::optional<Vec2> parse_point(std::string_view option, const std::string& text,
                                Vec2 size = {1e6F, 1e6F}) {
  const Strings words = split(text.substr(std::min<size_t>(text.size(), 1)), ',');
  if (!text.starts_with('@') || words.size() != 2 || !parse_number(words[0])) return std::nullopt;
  if (const auto point = parse_pixel_point(option, text.substr(1), size)) {
    if (std::min(point->x, point->y) < 0 || std::max(point->x, point->y) >= 1)
      fail<UsageError>("--{}: {} is outside the picture", option, text);
    return point;
  }
  const auto share = [&](size_t i) {
    return std::min(static_cast<float>(parse_bounded(option, words[i], 0, 1)), 0.99999F);
  };
  return Vec2{share(0), share(1)};
}

/// Only '*' is special: names hold brackets and backslashes.
bool matches(const std::string& pattern, const std::string& name) {
  std::string escaped;
  for (const char letter : pattern)
    escaped += letter == '?' || letter == '[' || letter == '\\' ? std::string{'\\', letter}
                                                                : std::string{letter};
  return fnmatch(escaped.c_str(), name.c_str(), 0) == 0;
}

std::set<uint32_t> ids_named(Frame& frame, const Cryptomatte& matte, const std::string& list) {
  const Manifest manifest = read_manifest(frame.channels().file, matte);
  if (const auto whole = manifest.find(list); whole != manifest.end()) return {whole->second};
  Strings known;
  for (const auto& entry : manifest) known.push_back(entry.first);
  std::set<uint32_t> ids{cryptomatte_id(list)};
  for (const std::string& word : split(list, ',')) {
    const std::string name(manifest.contains(word) ? word : trim(word));
    bool found = false;
    for (const auto& [other, id] : manifest) {
      if (manifest.contains(name) ? other != name : !matches(name, other)) continue;
      ids.insert(id);
      found = true;
    }
    if (found) continue;
    ids.insert(cryptomatte_id(name));
    if (!manifest.empty()) {
      frame.note(fmt::format("{} has no '{}'; the nearest names are {}", matte.name, name,
                             join(nearest_words(name, known, 3))));
    } else if (name.find('*') != std::string::npos) {
      frame.note(fmt::format("{} has no manifest, so '{}' cannot be matched", matte.name, name));
    }
  }
  return ids;
}

/// A picture's only channel, its alpha if that varies, or else the mean of its colour.
Plane read_picture(Frame& frame, const std::string& source, const std::string& folder) {
  Channels::Source found = frame.source(source, folder, Content::kData);
  if (found.alpha && (found.planes.empty() || !found.alpha.is_uniform()))
    found.planes = {found.alpha};
  return plane_of(frame.bounds(), [&](int x, int y) {
    float sum = 0;
    for (const Plane& plane : found.planes) sum += plane.at(x, y);
    return saturate(sum / static_cast<float>(found.planes.size()));
  });
}

std::pair<std::string, std::string> key_and_value(const std::string& text) {
  const size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0) return {};
  return {text.substr(0, equals), text.substr(equals + 1)};
}

}  // namespace

void Matte::check(std::string_view option, const std::string& text) {
  const auto [key, value] = key_and_value(text);
  if (key == "id") parse_ids(option, value);
  if (key == "depth") DepthRange(option, value)(0);
  if (index_among("object|material|asset", key)) {
    if (value.empty()) fail<UsageError>("--{}: '{}' names nothing", option, text);
    parse_point(option, value);
  }
}

Matte::Matte(Frame& frame, std::string_view option, const std::string& text,
             const std::string& folder) {
  const auto [key, value] = key_and_value(text);
  if (!key.empty() && key != "id" && key != "depth") ranks_ = CoverageRanks::find(frame, key);
  if (key == "id") {
    pick_ids(frame, parse_ids(option, value));
  } else if (key == "depth") {
    const DepthRange range(option, value);
    by_range_ = true;
    const Plane& depth = frame.depth();
    hard_ = plane_of(frame.bounds(), [&](int x, int y) { return range(depth.at(x, y)); });
    weight_of_ = [range](const Fragment& fragment, bool /*is_deep*/) {
      return range(fragment.depth);
    };
  } else if (ranks_ || index_among("object|material|asset", key)) {
    pick_objects(frame, option, key, value);
  } else {
    coverage_ = read_picture(frame, text, folder);
  }
  if (!coverage_) weigh_fragments(frame);
  if (coverage_.at(0, 0) == 0 && coverage_.is_uniform())
    frame.note(fmt::format("--{} {} matches no pixel", option, text));
}

void Matte::pick_ids(Frame& frame, const std::vector<uint32_t>& ids) {
  const Samples pass = frame.channels().ids(Role::kId);
  hard_ = plane_of(frame.bounds(), [&](int x, int y) {
    return std::ranges::count(ids, reinterpret_cast<const uint32_t*>(pass.row(y))[x]) > 0;
  });
  weight_of_ = [ids](const Fragment& fragment, bool is_deep) -> std::optional<float> {
    if (!is_deep || fragment.object == 0) return std::nullopt;
    return std::ranges::count(ids, fragment.object) > 0 ? 1 : 0;
  };
}

void Matte::pick_objects(Frame& frame, std::string_view option, const std::string& key,
                         const std::string& names) {
  const auto point = parse_point(
      option, names,
      frame.screen().display_size() * static_cast<float>(frame.channels().overrides.proxy));
  const Vec2 pixel = frame.screen().to_pixel(point.value_or(Vec2{}));
  const auto [px, py] = std::array{floor_int(pixel.x), floor_int(pixel.y)};
  const bool is_inside = frame.bounds().contains(px, py);
  if (!ranks_ && point && key == "object" && frame.channels().has(Role::kId)) {
    const Samples pass = frame.channels().ids(Role::kId);
    return pick_ids(frame, is_inside
                               ? std::vector{reinterpret_cast<const uint32_t*>(pass.row(py))[px]}
                               : std::vector<uint32_t>{});
  }
  if (!ranks_) {
    Strings others;
    for (const Cryptomatte& matte : find_cryptomattes(frame.channels().file))
      others.push_back(matte.name);
    fail<FrameError>("{}: --{} {}=: has no Cryptomatte of {}s; {}", frame.name(), option, key, key,
                     others.empty() ? "render one, or pick by object index with id=N"
                                    : "it has " + join(others));
  }
  std::set<uint32_t> ids = point ? std::set<uint32_t>{} : ids_named(frame, ranks_->matte(), names);
  if (point && is_inside && ranks_->coverage(0, px, py) > 0) ids.insert(ranks_->id(0, px, py));
  hard_ = coverage_ = plane_of(frame.bounds(), [&](int x, int y) {
    float sum = 0;
    for (size_t rank = 0; rank < ranks_->size() && ranks_->coverage(rank, x, y) > 0; ++rank)
      sum += ids.contains(ranks_->id(rank, x, y)) ? ranks_->coverage(rank, x, y) : 0;
    return saturate(sum);
  });
  weight_of_ = [ids](const Fragment& fragment, bool /*is_deep*/) {
    return ids.contains(fragment.object) ? 1.0F : 0.0F;
  };
}

void Matte::weigh_fragments(Frame& frame) {
  coverage_ = hard_;
  if (!frame.has_color() || frame.channels().overrides.raw_edges) return;
  const FragmentList list = fragments(frame, false);
  coverage_ = plane_of(frame.bounds(), [&](int x, int y) {
    float sum = list.rows[y].at(x).empty() ? hard_.at(x, y) : 0;
    for (const Fragment& fragment : list.rows[y].at(x)) sum += fragment.share * fragment.weight;
    return sum > 0.9999F ? 1 : sum;
  });
}

FragmentList Matte::fragments(Frame& frame, bool by_depth) const {
  FragmentList list;
  const bool raw = frame.channels().overrides.raw_edges;
  if (ranks_) {
    list = find_fragment_list(frame, &*ranks_);
  } else if (frame.has_depth() && (by_depth || (hard_ && (by_range_ || knows_fragments(frame))))) {
    list = find_fragment_list(frame);
  } else if (hard_ && !raw) {
    // Objects also meet where depth has no step, so the matte stands in for it.
    const Plane steps = plane_of(frame.bounds(), [&](int x, int y) { return 2 - hard_.at(x, y); });
    list = listed(guess_fragments(frame.color(), steps, frame.bounds()), steps);
  } else {
    return list_fragments(frame.bounds(),
                          [](int /*x*/, int /*y*/, std::vector<Fragment>& /*none*/) {});
  }
  for_each_row(frame.bounds().height, [&](int y) {
    for (int x = 0; x < list.width; ++x) {
      for (Fragment& fragment : list.rows[y].at(x)) {
        const auto known = weight_of_ ? weight_of_(fragment, list.is_deep) : std::nullopt;
        fragment.weight = known   ? *known
                          : hard_ ? (hard_.row(y) + x)[fragment.offset]
                                  : coverage_.at(x, y);
      }
    }
  });
  return list;
}

}  // namespace ssfx

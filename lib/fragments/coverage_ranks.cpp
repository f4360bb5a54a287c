#include "lib/fragments/coverage_ranks.h"

namespace ssfx {

namespace {

/// How well a Cryptomatte's name suits the kind: 0 for not at all.
int suitability(const std::string& name, const std::string& kind) {
  const std::string leaf = lower(name.substr(name.rfind('.') + 1));
  const auto has = [&](std::string_view word) { return leaf.find(word) != std::string::npos; };
  if (name == kind) return 9;
  if (leaf == lower(kind)) return 8;
  const bool is_material = has("material") || has("mtl") || has("shader");
  if (kind == "material") return is_material ? 1 : 0;
  if (kind == "asset") return has("asset") ? 1 : 0;
  if (kind != "object" && !kind.empty()) return 0;
  // V-Ray's is just "cryptomatte", and Karma's is of primitives.
  if (!is_material && !has("asset")) return has("obj") ? 4 : 3;
  return kind.empty() ? (is_material ? 1 : 2) : 0;
}

}  // namespace

std::optional<CoverageRanks> CoverageRanks::find(Frame& frame, const std::string& kind) {
  Channels& channels = frame.channels();
  const std::string& owner = channels.binding(Role::kColor).owner;
  const auto score = [&](const Cryptomatte& matte) {
    // Another view layer's objects are not this colour's.
    const bool is_foreign = !owner.empty() && matte.name != kind &&
                            matte.name.find('.') != std::string::npos &&
                            !matte.name.starts_with(owner + ".");
    return is_foreign ? 0 : suitability(matte.name, kind);
  };
  std::vector<Cryptomatte> mattes = find_cryptomattes(channels.file);
  std::ranges::stable_sort(mattes, std::greater{}, score);
  for (const Cryptomatte& matte : mattes) {
    if (score(matte) == 0) break;
    CoverageRanks found;
    found.matte_ = matte;
    std::vector<Layer> layers = find_layers(channels.file);
    std::ranges::stable_sort(layers, {}, &Layer::name);
    for (const Layer& layer : layers) {
      const bool is_rank = matte.owns(layer.name) && layer.name != matte.name &&
                           layer.channels.size() == 3 && layer.alpha;
      if (!is_rank || (!layer.view.empty() && layer.view != channels.eye)) continue;
      if (channels.file.parts[layer.alpha->part].find(layer.channels[0].name)->type !=
          SampleType::kFloat) {
        frame.note(fmt::format("{} is not stored as floats, so its ids are lost and it is not used",
                               matte.name));
        break;
      }
      found.ranks_.push_back(
          {channels.plane(layer.channels[0]), channels.plane(layer.channels[1])});
      found.ranks_.push_back({channels.plane(layer.channels[2]), channels.plane(*layer.alpha)});
    }
    if (found.size() > 0) return found;
  }
  return std::nullopt;
}

}  // namespace ssfx

#include "lib/fragments/from_cryptomatte.h"

#include <atomic>

namespace ssfx {

namespace {

/// Less coverage than this is left out, and a pixel with no more beside its main object is whole.
constexpr float kTrace = 0.003F;
/// How many pixels an object's depth and colour are carried from those that it owns.
constexpr int kReach = 24;
constexpr int kRounds = 6;
constexpr uint8_t kUnknown = 255;
constexpr uint32_t kBackground = 0;

/// What is known so far of one object in one pixel.
struct Piece {
  Pixel color;
  uint32_t object = kBackground;
  float share = 1;
  /// 1/z, which is 0 on the background; and how much that changes from pixel to pixel around.
  float nearness = 0, slope = 0;
  /// Its share, times the variance of its colour.
  float doubt = 0;
  /// The pixels that its depth and its colour came from, in floats from the first.
  ptrdiff_t depth_source = 0, color_source = 0;
  /// How many pixels each has come.
  uint8_t depth_steps = kUnknown, color_steps = kUnknown;
};

class Solver {
 public:
  Solver(const CoverageRanks& ranks, const ColorPlanes& color, const Plane& depth)
      : color_(color),
        depth_(depth),
        bounds_(color[0].bounds()),
        rows_(bounds_.height),
        mixed_(bounds_.height),
        owners_(static_cast<size_t>(bounds_.width) * bounds_.height) {
    for_each_row(bounds_.height, [&](int y) {
      for (int x = 0; x < bounds_.width; ++x) list_pieces(ranks, x, y);
    });
    carry();
    for (int round = 0; round < kRounds; ++round)
      update(mixed_,
             [&](int x, int y, std::span<Piece> pieces) { unmix(x, y, pieces, round > 0); });
  }

  /// The object that a pixel's depth sample hit.
  uint32_t sampled(ptrdiff_t at) const {
    const auto [y, x] = std::div(at, stride());
    for (const Piece& piece : pieces(static_cast<int>(x), static_cast<int>(y))) {
      if (piece.depth_steps == 0) return piece.object;
    }
    return owners_[y * bounds_.width + x];
  }
  std::span<const Piece> pieces(int x, int y) const { return rows_[y].at(x); }
  ptrdiff_t stride() const { return color_[0].stride(); }

 private:
  using Columns = std::vector<std::vector<int>>;

  float nearness_at(int x, int y) const { return depth_ ? 1 / depth_.at(x, y) : 0; }

  void list_pieces(const CoverageRanks& ranks, int x, int y) {
    std::vector<Piece>& items = rows_[y].items;
    const size_t first = items.size();
    float total = 0;
    for (size_t rank = 0; rank < ranks.size() && total < 1 - kTrace; ++rank) {
      const float share = ranks.coverage(rank, x, y);
      if (share < kTrace) break;
      if (ranks.id(rank, x, y) == kBackground) continue;
      items.push_back({.object = ranks.id(rank, x, y), .share = share});
      total += share;
    }
    // With all ranks in use, what is left may be more objects.
    if (total < 1 - 2 * kTrace && items.size() - first < ranks.size()) {
      items.push_back({.share = 1 - total, .depth_source = y * stride() + x, .depth_steps = 1});
      total = 1;
    }
    const std::span<Piece> own = std::span(items).subspan(first);
    for (Piece& piece : own) piece.share /= total;
    owners_[static_cast<size_t>(y) * bounds_.width + x] =
        std::ranges::max(own, {}, &Piece::share).object;
    if (own.size() == 1) items.pop_back();
    if (own.size() > 1) mixed_[y].push_back(x);
    rows_[y].end_pixel();
  }

  /// Calls `visit(piece, weight)` for that object in each pixel around, a whole pixel included.
  template <class Visit>
  void for_each_neighbour(int x, int y, uint32_t object, const Visit& visit) const {
    for (int v = std::max(y - 1, 0); v <= std::min(y + 1, bounds_.height - 1); ++v) {
      for (int u = std::max(x - 1, 0); u <= std::min(x + 1, bounds_.width - 1); ++u) {
        if (u == x && v == y) continue;
        const float weight = u == x || v == y ? 1 : 0.5F;
        for (const Piece& piece : pieces(u, v)) {
          if (piece.object == object) visit(piece, weight);
        }
        if (!pieces(u, v).empty() || owners_[static_cast<size_t>(v) * bounds_.width + u] != object)
          continue;
        visit(Piece{pixel_at(color_, u, v), object, 1, nearness_at(u, v), 0, 0, v * stride() + u,
                    v * stride() + u, 0, 0},
              weight);
      }
    }
  }

  /// Has `change` work on copies, so that no result depends on the order of the pixels.
  template <class Change>
  void update(const Columns& pixels, const Change& change) {
    std::vector<std::vector<Piece>> changed(bounds_.height);
    for_each_row(bounds_.height, [&](int y) {
      for (const int x : pixels[y]) {
        const auto own = pieces(x, y);
        changed[y].insert(changed[y].end(), own.begin(), own.end());
        change(x, y, std::span(changed[y]).last(own.size()));
      }
    });
    for_each_row(bounds_.height, [&](int y) {
      auto next = changed[y].begin();
      for (const int x : pixels[y]) {
        for (Piece& piece : rows_[y].at(x)) piece = *next++;
      }
    });
  }

  void take_from_neighbours(int x, int y, Piece& piece) const {
    const bool needs_depth = piece.depth_steps == kUnknown;
    const bool needs_color = piece.color_steps == kUnknown;
    if (!needs_depth && !needs_color) return;
    Pixel sum;
    float total = 0;
    float best_depth = 0;
    float best_color = 0;
    float least = kInfinity;
    float most = 0;
    for_each_neighbour(x, y, piece.object, [&](const Piece& other, float weight) {
      weight *= other.share;
      if (needs_depth && other.depth_steps != kUnknown) {
        least = std::min(least, other.nearness);
        most = std::max(most, other.nearness);
        piece.slope = std::min(most - least, 0.1F * most);
        if (const float trust = weight / square(1.0F + other.depth_steps); trust > best_depth) {
          std::tie(best_depth, piece.nearness, piece.depth_source, piece.depth_steps) =
              std::tuple(trust, other.nearness, other.depth_source, other.depth_steps + 1);
        }
      }
      if (needs_color && other.color_steps != kUnknown) {
        sum = sum + other.color * weight;
        total += weight;
        if (weight > best_color)
          std::tie(best_color, piece.color_source, piece.color_steps) =
              std::tuple(weight, other.color_source, other.color_steps + 1);
      }
    });
    if (total > 0) piece.color = sum * (1 / total);
  }

  /// The pixel's own depth sample hit one of its objects: likely a large one, whose depth agrees
  /// with it. Failing that it hit one whose depth is not known, which waits if there are several.
  void assign_own_depth(int x, int y, std::span<Piece> pieces, bool at_last) const {
    if (std::ranges::count(pieces, 0, &Piece::depth_steps) > 0) return;
    const float own = nearness_at(x, y);
    const auto likelihood = [&](const Piece& piece) {
      if (piece.object == kBackground && own > 0) return 0.0F;
      if (piece.depth_steps == kUnknown) return own == 0 ? 0 : 0.1F * piece.share;
      const float miss = std::max(std::abs(piece.nearness - own) - piece.slope, 0.0F) /
                         (std::max(piece.nearness, own) + 1e-30F);
      return piece.share / (1 + square(square(miss / 0.08F)));
    };
    Piece* hit = &*std::ranges::max_element(pieces, {}, likelihood);
    if (likelihood(*hit) == 0 || (hit->depth_steps == kUnknown && !at_last &&
                                  std::ranges::count(pieces, kUnknown, &Piece::depth_steps) > 1)) {
      return;
    }
    std::tie(hit->nearness, hit->depth_source, hit->depth_steps) =
        std::tuple(own, y * stride() + x, 0);
  }

  void carry() {
    Columns open = mixed_;
    for (int step = 1; step <= kReach; ++step) {
      update(open, [&](int x, int y, std::span<Piece> pieces) {
        for (Piece& piece : pieces) take_from_neighbours(x, y, piece);
        assign_own_depth(x, y, pieces, step > kReach / 2);
      });
      std::atomic<bool> any_open = false;
      for_each_row(bounds_.height, [&](int y) {
        std::erase_if(open[y], [&](int x) {
          return std::ranges::none_of(pieces(x, y), [](const Piece& piece) {
            return piece.depth_steps == kUnknown || piece.color_steps == kUnknown;
          });
        });
        if (!open[y].empty()) any_open = true;
      });
      if (!any_open) return;
    }
    update(open, [&](int x, int y, std::span<Piece> pieces) {
      for (Piece& piece : pieces) {
        if (piece.depth_steps == kUnknown)
          std::tie(piece.nearness, piece.depth_source) =
              std::pair(nearness_at(x, y), y * stride() + x);
        if (piece.color_steps == kUnknown)
          std::tie(piece.color, piece.color_source) =
              std::pair(pixel_at(color_, x, y), piece.depth_source);
      }
    });
  }

  /// Each object's colour starts as the mean of its colours around, and what the pixel has more or
  /// less than that is dealt out by how uncertain each is.
  void unmix(int x, int y, std::span<Piece> pieces, bool again) const {
    const Pixel whole = pixel_at(color_, x, y);
    Pixel rest = whole;
    float total_doubt = 0;
    for (Piece& piece : pieces) {
      Pixel sum = piece.color * 1e-6F;
      float squares = dot(piece.color, piece.color) * 1e-6F;
      float total = 1e-6F;
      for_each_neighbour(x, y, piece.object, [&](const Piece& other, float weight) {
        weight *= again ? square(square(other.share)) : other.color_steps == 0 ? 1 : 1e-3F;
        sum = sum + other.color * weight;
        squares += dot(other.color, other.color) * weight;
        total += weight;
      });
      piece.color = sum * (1 / total);
      const float size = dot(piece.color, piece.color) - square(piece.color.a) + 1e-6F;
      const float variance = std::max(squares / total - dot(piece.color, piece.color), 0.0F);
      // Even a flat colour may drift toward its edge; the background's hardly does.
      const float drift =
          (piece.object == kBackground ? 0.001F : 0.005F) * (1 + 1 / (total + 0.1F));
      piece.doubt = piece.share * (variance + size * drift);
      rest = rest - piece.color * piece.share;
      total_doubt += piece.share * piece.doubt;
    }
    for (Piece& piece : pieces) piece.color = piece.color + rest * (piece.doubt / total_doubt);
    // No part has the other sign from the whole, and together they still make it.
    for (float Pixel::*channel : {&Pixel::r, &Pixel::g, &Pixel::b, &Pixel::a}) {
      float sum = 0;
      for (Piece& piece : pieces)
        sum += piece.share * (piece.color.*channel = std::max(piece.color.*channel, 0.0F));
      for (Piece& piece : pieces) {
        piece.color.*channel = sum > 1e-20F && std::isfinite(sum) && whole.*channel >= 0
                                   ? piece.color.*channel * (whole.*channel / sum)
                                   : whole.*channel;
      }
    }
  }

  const ColorPlanes& color_;
  const Plane& depth_;
  Box bounds_;
  std::vector<RaggedRow<Piece>> rows_;
  Columns mixed_;
  /// Each pixel's main object.
  std::vector<uint32_t> owners_;
};

}  // namespace

FragmentList fragments_from_cryptomatte(const CoverageRanks& ranks, const ColorPlanes& color,
                                        const Plane& depth, const FragmentList& guessed) {
  const Solver solver(ranks, color, depth);
  return list_fragments(color[0].bounds(), [&](int x, int y, std::vector<Fragment>& list) {
    const size_t first = list.size();
    const ptrdiff_t at = y * solver.stride() + x;
    for (const Piece& piece : solver.pieces(x, y)) {
      list.push_back({piece.color, piece.share, 0, 1 / piece.nearness,
                      static_cast<int>(piece.depth_source - at),
                      static_cast<int>(piece.color_source - at), piece.object});
    }
    if (list.size() > first) {
      std::ranges::stable_sort(std::span(list).subspan(first), {}, &Fragment::depth);
      float behind = 0;
      for (size_t k = list.size(); k-- > first;)
        list[k].opacity = list[k].share / (behind += list[k].share);
      return;
    }
    if (guessed.rows.empty() || guessed.rows[y].at(x).empty()) return;
    const uint32_t object = solver.sampled(at);
    std::array pair{guessed.rows[y].at(x)[0], guessed.rows[y].at(x)[1]};
    for (Fragment& fragment : pair) fragment.object = solver.sampled(at + fragment.offset);
    if (pair[0].object != pair[1].object) {  // The pixel only touches the other object.
      const int own = pair[0].offset == 0 ? 0 : 1;
      pair[own] = {pixel_at(color, x, y), 1, 1, depth.at(x, y), 0, 0, object};
      pair[1 - own].share = 0;
      if (own == 0) return;
      pair[0].opacity = 0;
    }
    list.insert(list.end(), pair.begin(), pair.end());
  });
}

}  // namespace ssfx

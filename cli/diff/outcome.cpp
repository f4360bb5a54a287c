#include "cli/diff/outcome.h"

#include <nlohmann/json.hpp>

namespace ssfx {

std::string Outcome::summary() const {
  Strings items = difference.faults;
  if (difference.max_error > 0) {
    items.push_back(fmt::format(
        "max error {:.6g} in {} at {},{}; mean {:.6g}; RMS {:.6g}; PSNR {:.2f} dB{}",
        difference.max_error, difference.worst_channel, difference.worst_x, difference.worst_y,
        difference.mean_error, difference.rms_error, difference.psnr,
        difference.worst_layer.empty() ? "" : " in " + difference.worst_layer));
  } else if (items.empty() && difference.differing_pixels > 0) {
    items.push_back(fmt::format("ids differ in {}", counted(difference.differing_pixels, "pixel")));
  }
  if (difference.flip && !items.empty())
    items.push_back(
        fmt::format("{}-FLIP {:.4f}", difference.flip_is_hdr ? "HDR" : "LDR", *difference.flip));
  if (difference.noise && !difference.noise->is_change() && !items.empty())
    items.emplace_back("the colour differs by no more than noise");
  return items.empty() ? "identical" : join(items, "; ");
}

size_t count_of(std::span<const Outcome> outcomes, Verdict verdict) {
  return std::ranges::count(outcomes, verdict, &Outcome::verdict);
}

std::string totals(std::span<const Outcome> outcomes) {
  Strings items;
  for (const Verdict verdict :
       {Verdict::kFail, Verdict::kError, Verdict::kUpdated, Verdict::kPass}) {
    const size_t count = count_of(outcomes, verdict);
    if (count > 0)
      items.push_back(
          fmt::format("{} {}", count, name_in("unreadable|failed|updated|passed", verdict)));
  }
  return join(items);
}

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    const size_t special = std::string_view("&<>\"'").find(c);
    result += special == std::string::npos ? std::string(1, c)
                                           : name_in("&amp;|&lt;|&gt;|&quot;|&#39;", special);
  }
  return result;
}

Json as_json(std::span<const Outcome> outcomes) {
  Json frames = Json::array();
  for (const Outcome& outcome : outcomes) {
    const Difference& found = outcome.difference;
    Json frame{{"name", outcome.pair.name},
               {"expected", outcome.pair.expected},
               {"actual", outcome.pair.actual},
               {"status", name_in(kVerdictNames, outcome.verdict)},
               {"faults", found.faults}};
    if (found.pixels > 0) {
      frame.update({{"pixels", found.pixels},
                    {"differing_pixels", found.differing_pixels},
                    {"differing_percent", json_number(found.differing_percent())},
                    {"max_error", json_number(found.max_error)},
                    {"mean_error", json_number(found.mean_error)},
                    {"rms_error", json_number(found.rms_error)},
                    {"psnr", json_number(found.psnr)},
                    {"channels", Json::object()}});
      for (const auto& [name, error] : found.channels) frame["channels"][name] = json_number(error);
      frame["worst_layer"] = found.worst_layer.empty() ? Json() : Json(found.worst_layer);
      for (const LayerDifference& layer : found.layers) {
        frame["layers"].push_back(
            {{"name", layer.name},
             {"equal", layer.equal},
             {"psnr", json_number(layer.psnr.value_or(kInfinity))},
             {"max_error", layer.psnr ? json_number(layer.max_error) : Json()},
             {"channels", layer.channels}});
      }
    }
    if (found.flip) frame["flip"] = json_number(*found.flip);
    if (found.noise) {
      const auto [score, limit, box] = *found.noise;
      frame["noise"] = {
          {"changed", found.noise->is_change()},
          {"score", json_number(score)},
          {"limit", json_number(limit)},
          {"box", found.noise->is_change() ? Json{box.x, box.y, box.width, box.height} : Json()}};
    }
    if (found.max_error > 0)
      frame["worst"] = {
          {"channel", found.worst_channel}, {"x", found.worst_x}, {"y", found.worst_y}};
    frames.push_back(frame);
  }
  return {{"ok", std::ranges::none_of(outcomes, &Outcome::is_bad)},
          {"passed", count_of(outcomes, Verdict::kPass)},
          {"failed", count_of(outcomes, Verdict::kFail)},
          {"errors", count_of(outcomes, Verdict::kError)},
          {"updated", count_of(outcomes, Verdict::kUpdated)},
          {"frames", frames}};
}

std::string as_junit(std::span<const Outcome> outcomes) {
  const std::string counts =
      fmt::format(R"(name="ssfx diff" tests="{}" failures="{}" errors="{}")", outcomes.size(),
                  count_of(outcomes, Verdict::kFail), count_of(outcomes, Verdict::kError));
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0}>\n", counts);
  for (const Outcome& outcome : outcomes) {
    xml += fmt::format(R"(    <testcase classname="ssfx.diff" name="{}">)",
                       escaped(outcome.pair.name));
    if (outcome.is_bad()) {
      xml += fmt::format(R"(<{0} message="{1}">{2} against {3}: {1}</{0}>)",
                         outcome.verdict == Verdict::kFail ? "failure" : "error",
                         escaped(outcome.summary()), escaped(outcome.pair.actual),
                         escaped(outcome.pair.expected));
    }
    xml += "</testcase>\n";
  }
  return xml + "  </testsuite>\n</testsuites>\n";
}

}  // namespace ssfx

// The report is one page that needs nothing beside it.
#include "cli/diff/outcome.h"

namespace ssfx {
namespace {

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (size_t at = 0; at < bytes.size(); at += 3) {
    const size_t count = std::min<size_t>(bytes.size() - at, 3);
    unsigned group = 0;
    for (size_t i = 0; i < count; ++i) group |= static_cast<uint8_t>(bytes[at + i]) << (16 - 8 * i);
    for (size_t i = 0; i < 4; ++i) text += i <= count ? kDigits[group >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

std::string source_of(const std::string& png) {
  return png.empty() ? "" : fmt::format("data:image/png;base64,{}", base64(png));
}

std::string figure(const std::string& png, std::string_view caption) {
  if (png.empty()) return "";
  return fmt::format(R"(<figure><img alt="{0}" src="{1}"><figcaption>{0}</figcaption></figure>)",
                     caption, source_of(png));
}

std::string layer_option(const LayerPictures& layer, bool is_first) {
  const auto unless_first = [&](const std::string& png) { return is_first ? "" : source_of(png); };
  return fmt::format(
      R"(<option data-expected="{}" data-actual="{}" data-errors="{}" data-dark-expected="{}" )"
      R"(data-dark-actual="{}" data-focus="{:.5f} {:.5f} {:.5f} {:.5f}">{}</option>)",
      unless_first(layer.sides[0]), unless_first(layer.sides[1]), unless_first(layer.errors),
      source_of(layer.dark_sides[0]), source_of(layer.dark_sides[1]), layer.focus[0],
      layer.focus[1], layer.focus[2], layer.focus[3], escaped(layer.name));
}

std::string pictures_of(const Outcome& outcome) {
  if (outcome.pictures.empty()) return "";
  const LayerPictures& color = outcome.pictures[0];
  const std::string figures = figure(color.sides[0], "expected") +
                              figure(color.sides[1], "actual") +
                              figure(color.errors, "errors: blue is least, white most");
  if (color.sides[0].empty() || color.sides[1].empty())
    return fmt::format(R"(<div class="pictures plain">{}</div>)", figures);
  std::string options;
  for (const LayerPictures& layer : outcome.pictures)
    options += layer_option(layer, &layer == &color);
  return fmt::format(R"(<div class="controls"><label>Layer <select name="layer">{}</select></label>
<label>Show <select name="view"><option>wipe</option><option>expected</option><option>actual</option>
<option value="errors">error map</option></select></label>
<label>Zoom <select name="zoom"><option value="1">fit</option><option value="2">2x</option>
<option value="4">4x</option><option value="8">8x</option><option value="16">16x</option></select></label>
<label>Exposure <input name="exposure" type="range" min="-6" max="6" step="0.5" value="0"><output></output></label>
</div><div class="pictures"><figure class="viewer"><div class="port"><div class="stage"><canvas></canvas>
<div class="line"></div><div class="box" hidden></div></div></div>
<input name="wipe" type="range" max="1000" value="500" aria-label="wipe">
<figcaption><span>expected</span><span>actual</span></figcaption></figure>{}</div>)",
                     options, figures);
}

std::string section(const Outcome& outcome) {
  Strings layers;
  for (const LayerDifference& layer : outcome.difference.layers) {
    if (!layer.equal)
      layers.push_back(fmt::format("{} ({})", escaped(layer.name),
                                   layer.psnr ? fmt::format("{:.2f} dB", *layer.psnr) : "ids"));
  }
  return fmt::format(
      R"(<details{0}><summary><b class="{1}">{1}</b>{2}<small>{3}</small></summary><p>{4}</p>{5}</details>)"
      "\n",
      outcome.verdict == Verdict::kPass ? "" : " open", name_in(kVerdictNames, outcome.verdict),
      escaped(outcome.pair.name), escaped(outcome.summary()),
      layers.empty() ? "" : fmt::format("Layers that differ: {}", join(layers)),
      pictures_of(outcome));
}

}  // namespace

std::string as_html(std::span<const Outcome> outcomes, const std::string& expected,
                    const std::string& actual) {
  std::string html =
      fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<style>{0}</style><title>ssfx diff: {1}</title></head><body>
<header><h1>{1}</h1><p>expected {2} &middot; actual {3}</p></header>
)",
                  kReportStyle, totals(outcomes), escaped(expected), escaped(actual));
  for (const Verdict verdict :
       {Verdict::kError, Verdict::kFail, Verdict::kUpdated, Verdict::kPass}) {
    for (const Outcome& outcome : outcomes)
      html += outcome.verdict == verdict ? section(outcome) : "";
  }
  return html + fmt::format("<script>{}</script></body></html>\n", kReportScript);
}

}  // namespace ssfx

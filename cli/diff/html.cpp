// The report is one page that needs nothing beside it.
#include "cli/diff/outcome.h"

namespace ssfx {
namespace {

constexpr std::string_view kHead = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<style>
body { margin: 0 auto; max-width: 1500px; padding: 24px; background: #16181d; color: #dde1e8;
       font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 24px }
header p, figcaption, summary small { color: #98a0ae; font-size: 13px }
details { margin: 10px 0; padding: 10px 14px; border-radius: 8px; background: #20232b }
summary { cursor: pointer; font-weight: 600 }
summary small { margin-left: 10px; font-weight: 400 }
b { margin-right: 8px; padding: 2px 8px; border-radius: 4px; font-size: 12px; color: #16181d;
    text-transform: uppercase }
.fail, .error { background: #ff7b72 } .pass { background: #7ee2a0 } .updated { background: #f2cc60 }
.pictures { display: grid; grid-template-columns: 3.3fr 1fr; gap: 8px 14px; align-items: start }
.pictures.plain { grid-template-columns: repeat(3, 1fr) }
figure { margin: 0 }
img, canvas { display: block; width: 100%; image-rendering: pixelated;
              background: repeating-conic-gradient(#2c303a 0 25%, #383d49 0 50%) 0 0 / 16px 16px }
.wipe { grid-row: span 3 } .wipe input { width: 100%; margin: 6px 0 0 }
.wipe canvas { cursor: ew-resize } .wipe figcaption { display: flex; justify-content: space-between }
</style>
)";

constexpr std::string_view kScript = R"(<script>
addEventListener('load', () => document.querySelectorAll('.wipe').forEach(wipe => {
  const [expected, actual] = wipe.parentNode.querySelectorAll('img');
  const canvas = wipe.querySelector('canvas'), slider = wipe.querySelector('input');
  const draw = () => {
    const w = canvas.width = expected.naturalWidth, h = canvas.height = expected.naturalHeight;
    const x = Math.round(slider.value * w / 1000), pen = canvas.getContext('2d');
    pen.drawImage(actual, 0, 0, w, h);
    pen.clearRect(0, 0, x, h);
    if (x > 0) pen.drawImage(expected, 0, 0, x, h, 0, 0, x, h);
    pen.fillStyle = '#fff';
    pen.fillRect(x, 0, w / canvas.clientWidth || 1, h);
  };
  slider.oninput = draw;
  canvas.onpointermove = event => { slider.value = 1000 * event.offsetX / canvas.clientWidth; draw(); };
  draw();
}));
</script>
)";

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

std::string figure(const std::string& png, std::string_view caption) {
  if (png.empty()) return "";
  return fmt::format(
      R"(<figure><img alt="{0}" src="data:image/png;base64,{1}"><figcaption>{0}</figcaption></figure>)",
      caption, base64(png));
}

std::string section(const Outcome& outcome) {
  const Difference& found = outcome.difference;
  std::string html = fmt::format(
      R"(<details{0}><summary><b class="{1}">{1}</b>{2}<small>{3}</small></summary>)",
      outcome.verdict == Verdict::kPass ? "" : " open", name_in(kVerdictNames, outcome.verdict),
      escaped(outcome.pair.name), escaped(outcome.summary()));
  Strings channels;
  for (const auto& [name, error] : found.channels)
    channels.push_back(fmt::format("{} ({:.3g})", escaped(name), error));
  html +=
      fmt::format("<p>{}</p>", channels.empty() ? "" : "Channels that differ: " + join(channels));
  const bool wipes = !outcome.expected_picture.empty() && !outcome.actual_picture.empty();
  html += wipes ? R"(<div class="pictures"><figure class="wipe"><canvas></canvas>)"
                  R"(<input type="range" max="1000" value="500" aria-label="wipe">)"
                  "<figcaption><span>expected</span><span>actual</span></figcaption></figure>"
                : R"(<div class="pictures plain">)";
  return html + figure(outcome.expected_picture, "expected") +
         figure(outcome.actual_picture, "actual") +
         figure(outcome.heat_picture, "difference: blue is least, white most") +
         "</div></details>\n";
}

}  // namespace

std::string as_html(std::span<const Outcome> outcomes, const std::string& expected,
                    const std::string& actual) {
  std::string html = fmt::format(
      "{0}<title>ssfx diff: {1}</title></head><body>\n<header><h1>{1}</h1><p>expected {2} &middot; "
      "actual {3}</p></header>\n",
      kHead, totals(outcomes), escaped(expected), escaped(actual));
  for (const Verdict verdict :
       {Verdict::kError, Verdict::kFail, Verdict::kUpdated, Verdict::kPass}) {
    for (const Outcome& outcome : outcomes)
      html += outcome.verdict == verdict ? section(outcome) : "";
  }
  return html + std::string(kScript) + "</body></html>\n";
}

}  // namespace ssfx

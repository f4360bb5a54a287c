// Times effects in memory: ssfx-bench FRAME.exr CAMERA.json CHAIN...
// Prints the median milliseconds of each chain. The chain "copy" is a copy of the four colour
// planes. Passes are interpreted before the clock starts, and buffers are warm, as in a sequence.
#include <chrono>
#include <cstdlib>

#include "filters/catalog.h"
#include "lib/base/statistics.h"
#include "lib/chain/chain_file.h"
#include "lib/chain/run.h"
#include "lib/simd/dispatch.h"

namespace ssfx {
namespace {

float median_milliseconds(const Frame& original, const std::string& text) {
  using Clock = std::chrono::steady_clock;
  const Chain chain = text == "copy" ? Chain{} : parse_chain(text, catalog(), "", "");
  std::vector<float> times;
  for (float total = 0; times.size() < 5 || total < 400; total += times.back()) {
    Frame frame = original;
    Clock::time_point start = Clock::now();
    frame.set_color(clone(frame.color()));
    if (!chain.empty()) {
      start = Clock::now();
      run_alone(chain, frame);
    }
    times.push_back(std::chrono::duration<float, std::milli>(Clock::now() - start).count());
  }
  return quantile(times, 0.5F);
}

void run(const Strings& words) {
  if (const char* target = std::getenv("SSFX_TARGET")) use_vector_target(target);
  ReadOptions told;
  told.set("camera", words.at(1));
  Frame frame = Frame::read(words.at(0), told);
  frame.color();
  frame.mended = true;
  if (frame.has_depth()) {
    frame.depth();
    frame.normals();
  }
  for (const std::string& text : std::span(words).subspan(2)) {
    fmt::print("{:.2f}\t{}\n", median_milliseconds(frame, text), text);
  }
}

}  // namespace
}  // namespace ssfx

int main(int count, char** arguments) try {
  ssfx::run({arguments + 1, arguments + count});
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}

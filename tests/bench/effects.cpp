// Times effects in memory: ssfx-bench FRAME.exr CAMERA.json CHAIN...
// Prints each chain's median and least milliseconds. Passes are interpreted before the clock
// starts, and buffers are warm, as in a sequence.
#include <chrono>
#include <cstdlib>

#include "filters/catalog.h"
#include "lib/base/statistics.h"
#include "lib/chain/chain_file.h"
#include "lib/chain/run.h"
#include "lib/frame_io/frame_reader.h"
#include "lib/simd/dispatch.h"

namespace ssfx {
namespace {

template <class Work>
float milliseconds(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<float, std::milli>(std::chrono::steady_clock::now() - start).count();
}

/// A frame that has just been read shares its passes with no other.
Frame with_own_passes(Frame frame) {
  for (Part& part : frame.channels().file.parts) {
    for (Channel& channel : part.channels) {
      if (channel.samples.type() != SampleType::kFloat) continue;
      channel.samples = Samples(channel.samples.as_plane().clone());
    }
  }
  return frame;
}

struct Trial {
  std::string text;
  Chain chain;
  std::vector<float> times;
};

/// A shared machine's speed drifts, so the chains take turns.
void print_times(const Frame& original, std::vector<Trial> trials) {
  float each = 0;
  for (int round = 0; round < 5 || (each < 600 && round < 41); ++round) {
    for (Trial& trial : trials) {
      Frame frame = with_own_passes(original);
      frame.set_color(clone(frame.color()));
      trial.times.push_back(milliseconds([&] { run_alone(trial.chain, frame); }));
      if (round > 0) each += trial.times.back() / static_cast<float>(trials.size());
    }
  }
  for (Trial& trial : trials) {
    fmt::print("{:.2f}\t{:.2f}\t{}\n", quantile(trial.times, 0.5F), quantile(trial.times, 0),
               trial.text);
  }
}

void run(const Strings& words) {
  if (const char* target = std::getenv("SSFX_TARGET")) use_vector_target(target);
  ReadOptions overrides;
  overrides.options().set("camera", words.at(1));
  Frame frame = read_frame(words.at(0), overrides);
  frame.color();
  frame.mended = true;
  if (frame.has_depth()) frame.normals();
  std::vector<Trial> trials;
  for (const std::string& text : std::span(words).subspan(2)) {
    trials.push_back({text, parse_chain(text, catalog(), "", "")});
  }
  print_times(frame, std::move(trials));
}

}  // namespace
}  // namespace ssfx

int main(int count, char** arguments) try {
  ssfx::run({arguments + 1, arguments + count});
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}

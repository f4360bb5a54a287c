// The least that a ZIP to ZIP run can cost: ssfx-floor IN.exr OUT.exr FRAMES
// Prints the milliseconds that libdeflate takes, on all threads, to inflate the chunks of IN and to
// deflate those of OUT, FRAMES times.
#include <chrono>

#include "lib/base/fail.h"
#include "lib/base/parallel.h"
#include "lib/exr/deflate.h"
#include "lib/exr/exr_chunks.h"
#include "lib/formats/image_reader.h"

namespace ssfx {
namespace {

size_t plain_size(const Part& part, int chunk) {
  size_t pixel = 0;
  for (const Channel& channel : part.channels) pixel += size_of(channel.type);
  return pixel * part.data_window.width * std::min(16, part.data_window.height - 16 * chunk);
}

Buffer inflated(const Part& part, int chunk) {
  Buffer plain(plain_size(part, chunk));
  if (!inflate(part.stored->chunks[chunk].bytes, {plain.data(), plain.size()})) {
    fail<FileError>("{}: is not ZIP throughout", part.stored->file_name);
  }
  return plain;
}

void run(const Strings& words) {
  const Part in = read_image(words.at(0)).parts[0];
  const Part out = read_image(words.at(1)).parts[0];
  const auto chunks = static_cast<int>(in.stored->chunks.size());
  std::vector<Buffer> results(chunks);
  for (int chunk = 0; chunk < chunks; ++chunk) results[chunk] = inflated(out, chunk);

  const auto start = std::chrono::steady_clock::now();
  parallel_for(chunks * std::stoi(words.at(2)), [&](int task) {
    const Buffer scratch = inflated(in, task % chunks);
    deflate(results[task % chunks].bytes(), {scratch.data(), scratch.size()});
  });
  fmt::print(
      "{:.2f}\n",
      std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
}

}  // namespace
}  // namespace ssfx

int main(int count, char** arguments) try {
  ssfx::run({arguments + 1, arguments + count});
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}

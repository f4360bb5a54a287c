#include "lib/exr/exr_writer.h"

#include <algorithm>
#include <numeric>

#include "lib/exr/exr_codecs.h"
#include "lib/exr/exr_header.h"
#include "lib/exr/exr_reader.h"
#include "lib/exr/exr_zip.h"

namespace ssfx {
namespace {

std::vector<Chunk> chunks_of(Part& part) {
  if (part.stored && part.stored->compression == part.compression) return part.stored->chunks;
  decode(part);
  return has_zip_path(part, part.compression) ? encode_zip(part) : encode_with_openexr(part);
}

/// The order in which chunks lie in the file, which the line order promises to readers.
std::vector<size_t> file_order(const Part& part, const std::vector<Chunk>& chunks) {
  constexpr uint8_t kDecreasing = 1;
  std::vector<size_t> order(chunks.size());
  std::iota(order.begin(), order.end(), 0);
  if (part.tiling) {
    std::ranges::sort(order, {}, [&](size_t i) { return chunks[i].bytes.data(); });
  } else if (part.line_order == kDecreasing) {
    std::ranges::reverse(order);
  }
  return order;
}

}  // namespace

Pieces encode_exr(std::vector<Part> parts) {
  std::vector<std::vector<Chunk>> chunks;
  std::vector<int> counts;
  for (Part& part : parts) {
    chunks.push_back(chunks_of(part));
    counts.push_back(static_cast<int>(chunks.back().size()));
  }
  const std::string headers = format_exr_headers(parts, counts);
  const Buffer table(sizeof(uint64_t) * std::reduce(counts.begin(), counts.end(), size_t{0}));

  Pieces file;
  file.append_copy(headers);
  file.append(table, table.bytes());
  auto* offsets = table.as<uint64_t>();
  for (size_t index = 0; index < parts.size(); offsets += counts[index++]) {
    for (const size_t i : file_order(parts[index], chunks[index])) {
      const Chunk& chunk = chunks[index][i];
      offsets[i] = file.size();
      std::string leader = parts.size() > 1 ? packed(static_cast<int32_t>(index)) : "";
      leader += parts[index].tiling ? packed(chunk.place) : packed(chunk.place[0]);
      file.append_copy(leader + packed(static_cast<int32_t>(chunk.bytes.size())));
      file.append(chunk.owner, chunk.bytes);
    }
  }
  return file;
}

}  // namespace ssfx

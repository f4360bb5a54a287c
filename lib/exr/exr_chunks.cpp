#include "lib/exr/exr_chunks.h"

#include <OpenEXR/openexr.h>

#include "lib/base/fail.h"

namespace ssfx {
namespace {

/// Reads the chunk tables of a file in memory.
class ChunkFinder {
 public:
  ChunkFinder(const Buffer& file, const std::string& name) : file_(file), name_(name) {
    exr_context_initializer_t setup = EXR_DEFAULT_CONTEXT_INITIALIZER;
    setup.user_data = this;
    setup.read_fn = read;
    setup.size_fn = [](exr_const_context_t, void* self) {
      return static_cast<int64_t>(static_cast<ChunkFinder*>(self)->file_.size());
    };
    setup.error_handler_fn = [](exr_const_context_t, exr_result_t, const char* message) {
      last_message = message;
    };
    check(exr_start_read(&context_, "memory", &setup));
  }
  ChunkFinder(const ChunkFinder&) = delete;
  ChunkFinder& operator=(const ChunkFinder&) = delete;
  ~ChunkFinder() { exr_finish(&context_); }

  std::vector<Chunk> scanline_chunks(int index, Box window) const {
    int32_t rows = 0;
    check(exr_get_scanlines_per_chunk(context_, index, &rows));
    std::vector<Chunk> chunks;
    for (int y = window.y; y < window.bottom(); y += rows) {
      exr_chunk_info_t info{};
      check(exr_read_scanline_chunk_info(context_, index, y, &info));
      chunks.push_back(chunk({y}, info));
    }
    return chunks;
  }

  std::vector<Chunk> tile_chunks(int index, const Tiling& tiling) const {
    const bool ripmap = (tiling.mode & 0xf) == EXR_TILE_RIPMAP_LEVELS;
    int32_t across = 0;
    int32_t down = 0;
    check(exr_get_tile_levels(context_, index, &across, &down));
    std::vector<Chunk> chunks;
    for (int level = 0; level < (ripmap ? across * down : across); ++level) {
      const int level_x = level % across;
      const int level_y = ripmap ? level / across : level;
      int32_t width = 0;
      int32_t height = 0;
      check(exr_get_level_sizes(context_, index, level_x, level_y, &width, &height));
      const int columns = ceil_div(width, static_cast<int>(tiling.width));
      for (int tile = 0; tile < columns * ceil_div(height, static_cast<int>(tiling.height));
           ++tile) {
        const std::array place{tile % columns, tile / columns, level_x, level_y};
        exr_chunk_info_t info{};
        check(
            exr_read_tile_chunk_info(context_, index, place[0], place[1], level_x, level_y, &info));
        chunks.push_back(chunk(place, info));
      }
    }
    return chunks;
  }

 private:
  static int64_t read(exr_const_context_t /*context*/, void* self, void* target, uint64_t size,
                      uint64_t offset, exr_stream_error_func_ptr_t /*report*/) {
    const Buffer& file = static_cast<ChunkFinder*>(self)->file_;
    if (offset >= file.size()) return 0;
    size = std::min(size, file.size() - offset);
    std::memcpy(target, file.data() + offset, size);
    return static_cast<int64_t>(size);
  }

  [[noreturn]] void broken(std::string_view cause) const {
    fail<FileError>("{}: is cut short or corrupt: {}", name_, cause);
  }

  void check(exr_result_t result) const {
    if (result != EXR_ERR_SUCCESS) broken(last_message);
  }

  Chunk chunk(std::array<int32_t, 4> place, const exr_chunk_info_t& info) const {
    if (info.data_offset > file_.size() || info.packed_size > file_.size() - info.data_offset) {
      broken("its pixels run past its end");
    }
    return {place, file_, file_.bytes().subspan(info.data_offset, info.packed_size)};
  }

  static inline thread_local std::string last_message;
  const Buffer& file_;
  const std::string& name_;
  exr_context_t context_ = nullptr;
};

}  // namespace

std::vector<StoredPart> locate_chunks(const Buffer& file, const std::vector<Part>& parts,
                                      const std::string& name) {
  const ChunkFinder finder(file, name);
  std::vector<StoredPart> stored;
  for (const Part& part : parts) {
    const auto index = static_cast<int>(stored.size());
    stored.push_back({file, name, index, part.compression,
                      part.is_deep  ? std::vector<Chunk>{}
                      : part.tiling ? finder.tile_chunks(index, *part.tiling)
                                    : finder.scanline_chunks(index, part.data_window)});
  }
  return stored;
}

}  // namespace ssfx

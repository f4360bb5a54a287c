#include "lib/exr/deflate.h"

#include <isa-l/igzip_lib.h>
#include <libdeflate.h>

#include <map>
#include <memory>
#include <new>
#include <vector>

namespace ssfx {

namespace {

size_t deflate_quickly(Bytes plain, std::span<std::byte> target) {
  thread_local std::vector<uint8_t> tables(ISAL_DEF_LVL2_DEFAULT);
  thread_local isal_zstream stream;
  isal_deflate_init(&stream);
  stream.level = 2;
  stream.level_buf = tables.data();
  stream.level_buf_size = tables.size();
  stream.gzip_flag = IGZIP_ZLIB;
  stream.next_in = const_cast<uint8_t*>(reinterpret_cast<const uint8_t*>(plain.data()));
  stream.next_out = reinterpret_cast<uint8_t*>(target.data());
  stream.avail_out = target.size();
  // The first few bytes go alone. At the start of a longer stream, ISA-L 2.30 hashes the stream's
  // address in place of the data, and the same picture would not always give the same file.
  const size_t first = std::min<size_t>(plain.size(), 16);
  stream.avail_in = first;
  stream.flush = SYNC_FLUSH;
  if (isal_deflate(&stream) != COMP_OK || stream.avail_out == 0) return 0;
  stream.avail_in = plain.size() - first;
  stream.flush = NO_FLUSH;
  stream.end_of_stream = 1;
  const bool is_whole =
      isal_deflate(&stream) == COMP_OK && stream.internal_state.state == ZSTATE_END;
  return is_whole ? stream.total_out : 0;
}

}  // namespace

size_t deflate(Bytes plain, std::span<std::byte> target, int level) {
  // ISA-L counts in 32 bits.
  if (level == 0 && std::max(plain.size(), target.size()) < size_t{1} << 31)
    return deflate_quickly(plain, target);
  using Compressor = std::unique_ptr<libdeflate_compressor,
                                     decltype([](auto* own) { libdeflate_free_compressor(own); })>;
  thread_local std::map<int, Compressor> states;
  Compressor& state = states[level];
  if (!state) state.reset(libdeflate_alloc_compressor(std::max(level, 1)));
  if (!state) throw std::bad_alloc();
  return libdeflate_zlib_compress(state.get(), plain.data(), plain.size(), target.data(),
                                  target.size());
}

bool inflate(Bytes compressed, std::span<std::byte> target) {
  thread_local const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)>
      state(libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!state) throw std::bad_alloc();
  return libdeflate_zlib_decompress(state.get(), compressed.data(), compressed.size(),
                                    target.data(), target.size(), nullptr) == LIBDEFLATE_SUCCESS;
}

}  // namespace ssfx

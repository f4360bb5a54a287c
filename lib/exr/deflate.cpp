#include "lib/exr/deflate.h"

#include <libdeflate.h>

#include <memory>
#include <new>

namespace ssfx {

size_t deflate(Bytes plain, std::span<std::byte> target) {
  // Rendered pixels are mostly noise to deflate: higher levels take longer and gain about 1%.
  constexpr int kLevel = 1;
  thread_local const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> state(
      libdeflate_alloc_compressor(kLevel), libdeflate_free_compressor);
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

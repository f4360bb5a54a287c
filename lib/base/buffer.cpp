#include "lib/base/buffer.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <new>
#include <vector>

namespace ssfx {
namespace {

constexpr size_t kAlignment = 64;
constexpr size_t kPage = 4096;
constexpr size_t kHugePage = size_t{2} << 20;
#ifdef SSFX_SANITIZE
constexpr size_t kPooledFrom = SIZE_MAX;  // The sanitizer must see every block's true bounds.
#else
constexpr size_t kPooledFrom = size_t{128} << 10;
#endif
// Blocks start at different offsets in their page, so that the same row of several planes does not
// compete for one cache set.
constexpr size_t kStagger = 17 * kAlignment;
constexpr size_t kStaggerSteps = 16;

size_t aligned(size_t size, size_t step) { return (size + step - 1) / step * step; }

/// All or a part of what one mapping offers.
struct Block {
  std::byte* mapping = nullptr;
  size_t mapped = 0;
  std::byte* start = nullptr;
  size_t size = 0;
  /// The size of all its parts together.
  size_t whole = 0;
};

/// Keeps freed blocks, since touching fresh memory costs more than most effects.
class Pool {
 public:
  Block take(size_t size) {
    const std::scoped_lock lock(mutex_);
    auto best = idle_.end();
    for (auto block = idle_.begin(); block != idle_.end(); ++block) {
      // A small buffer must not keep a large block from joining up again.
      const bool fits = block->size >= size && (size >= kHugePage || block->whole / 2 <= size);
      if (fits && (best == idle_.end() || block->size <= best->size)) best = block;
    }
    Block block;
    if (best == idle_.end()) {
      block = map(size);
    } else {
      block = *best;
      if (block.size / 2 > size) {  // So a file's bytes make room for several planes.
        block.size = aligned(size, kPage) + kStagger;
        best->start += block.size;
        best->size -= block.size;
      } else {
        idle_.erase(best);
      }
      idle_bytes_ -= block.size;
    }
    live_bytes_ += block.size;
    peak_bytes_ = std::max(peak_bytes_, live_bytes_);
    return block;
  }

  void give_back(Block block) {
    const std::scoped_lock lock(mutex_);
    live_bytes_ -= block.size;
    idle_bytes_ += block.size;
    std::erase_if(idle_, [&](const Block& other) {
      if (other.mapping != block.mapping ||
          (other.start + other.size != block.start && block.start + block.size != other.start))
        return false;
      block.start = std::min(block.start, other.start);
      block.size += other.size;
      return true;
    });
    idle_.push_back(block);
    // Frames of ever new sizes would otherwise fill the pool with blocks that fit nothing.
    std::erase_if(idle_, [&](const Block& oldest) {
      if (idle_bytes_ <= 2 * peak_bytes_ || oldest.size != oldest.whole) return false;
      munmap(oldest.mapping, oldest.mapped);
      idle_bytes_ -= oldest.size;
      return true;
    });
  }

 private:
  Block map(size_t size) {
    const bool huge = size >= kHugePage;
    const size_t offset = (mapped_count_++ % kStaggerSteps) * kStagger;
    const size_t usable = aligned(size + offset, kPooledFrom);
    const size_t mapped = usable + (huge ? kHugePage : 0);
    void* memory =
        mmap(nullptr, mapped, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    void* start = memory;
    if (huge) {
      size_t room = mapped;
      std::align(kHugePage, usable, start, room);
      madvise(start, usable, MADV_HUGEPAGE);
    }
    return {static_cast<std::byte*>(memory), mapped, static_cast<std::byte*>(start) + offset,
            usable - offset, usable - offset};
  }

  std::mutex mutex_;
  std::vector<Block> idle_;
  size_t idle_bytes_ = 0, live_bytes_ = 0, peak_bytes_ = 0, mapped_count_ = 0;
};

Pool& pool() {
  static auto* const instance = new Pool;  // Never destroyed: thread-local buffers outlive main.
  return *instance;
}

}  // namespace

Buffer::Buffer(size_t size) : size_(size) {
  if (size >= kPooledFrom) {
    const Block block = pool().take(size);
    memory_.reset(block.start, [block](std::byte*) { pool().give_back(block); });
    capacity_ = block.size;
    return;
  }
  capacity_ = aligned(std::max<size_t>(size, 1), kAlignment);
  void* memory = std::aligned_alloc(kAlignment, capacity_);
  if (memory == nullptr) throw std::bad_alloc();
  memory_.reset(static_cast<std::byte*>(memory), [](std::byte* block) { std::free(block); });
}

void Buffer::resize(size_t size) {
  if (size > capacity_) {
    Buffer larger(std::max(size, 2 * capacity_));
    if (size_ > 0) std::memcpy(larger.data(), data(), size_);
    *this = std::move(larger);
  }
  size_ = size;
}

}  // namespace ssfx

#pragma once

#include <cstddef>
#include <memory>
#include <span>

namespace ssfx {

using Bytes = std::span<const std::byte>;

/// Uninitialised memory, aligned to 64 bytes. Copies share it.
///
/// Large blocks return to a pool when the last copy dies: faulting in fresh pages costs more than
/// most effects do.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(size_t size);

  std::byte* data() const { return memory_.get(); }
  size_t size() const { return size_; }
  Bytes bytes() const { return {data(), size_}; }
  /// How many copies share it, this one too.
  long holders() const { return memory_.use_count(); }
  template <class T>
  T* as() const {
    return reinterpret_cast<T*>(data());
  }

  /// Changes the size, keeping the content. Grows geometrically.
  void resize(size_t size);

 private:
  std::shared_ptr<std::byte> memory_;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace ssfx

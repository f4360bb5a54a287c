#pragma once

#include <IexBaseExc.h>
#include <ImfIO.h>

#include <cstring>

#include "lib/base/buffer.h"

namespace ssfx {

/// A file in memory, for OpenEXR's C++ library.
class MemoryInput : public Imf::IStream {
 public:
  explicit MemoryInput(Bytes bytes) : Imf::IStream(""), bytes_(bytes) {}
  bool read(char* target, int size) override {
    if (size < 0 || at_ > bytes_.size() || bytes_.size() - at_ < static_cast<size_t>(size)) {
      throw Iex::InputExc("It ends early.");
    }
    std::memcpy(target, bytes_.data() + at_, size);
    at_ += size;
    return at_ < bytes_.size();
  }
  uint64_t tellg() override { return at_; }
  void seekg(uint64_t position) override { at_ = position; }

 private:
  Bytes bytes_;
  uint64_t at_ = 0;
};

}  // namespace ssfx

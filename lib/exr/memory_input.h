#pragma once

#include <IexBaseExc.h>
#include <ImfIO.h>
#include <ImfMultiPartInputFile.h>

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

/// From version 3.3 on, OpenEXR prints its errors as well as throwing them, unless it has a
/// handler.
inline Imf::MultiPartInputFile open_quietly(MemoryInput& input) {
#if OPENEXR_VERSION_MAJOR > 3 || OPENEXR_VERSION_MINOR >= 3
  Imf::ContextInitializer setup;
  setup.setInputStream(&input).silentHeaderParse(true).strictHeaderValidation(false);
  setup.setErrorHandler([](exr_const_context_t, exr_result_t, const char*) {});
  return {"memory", setup, 0};
#else
  return {input, 0};
#endif
}

}  // namespace ssfx

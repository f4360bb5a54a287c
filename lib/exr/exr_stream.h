#pragma once

#include <optional>
#include <string>

#include "lib/base/buffer.h"

namespace ssfx {

/// Cuts a pipe or file into the EXR files that follow one another in it, reading no further than
/// the end of each.
class ExrStream {
 public:
  ExrStream(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}

  /// Waits until another byte comes or the stream ends.
  bool at_end();

  /// The next file. Throws a FileError if the stream ends inside it.
  Buffer next();

 private:
  std::string_view take(size_t size);

  int descriptor_;
  std::string name_;
  std::optional<std::byte> peeked_;
  Buffer file_;
};

}  // namespace ssfx

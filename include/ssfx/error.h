// The exceptions that ssfx throws. Each message is one line that names the cause and the way out.
#pragma once

#include <stdexcept>

/// Marks what the shared library exports.
#define SSFX_API [[gnu::visibility("default")]]

namespace ssfx {

/// The base of every error.
class SSFX_API Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The call is wrong whatever the frame: an unknown effect or option, a value out of range.
class SSFX_API UsageError : public Error {
 public:
  using Error::Error;
};

/// A file cannot be read or written.
class SSFX_API FileError : public Error {
 public:
  using Error::Error;
};

/// A frame lacks what an effect needs (a pass, a camera), or could be read in two ways.
class SSFX_API FrameError : public Error {
 public:
  using Error::Error;
};

}  // namespace ssfx

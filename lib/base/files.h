// Descriptors, paths, and reading whole files.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/base/buffer.h"
#include "lib/base/text.h"

namespace ssfx {

/// A file's content in pieces, so that large blocks are written from where they already are.
class Pieces {
 public:
  void append_copy(std::string_view text);
  /// `bytes` lie inside `owner`, which is kept alive.
  void append(const Buffer& owner, Bytes bytes);

  const std::vector<Bytes>& list() const { return list_; }
  size_t size() const { return size_; }
  Buffer joined() const;

 private:
  std::vector<Bytes> list_;
  std::vector<Buffer> owners_;
  size_t size_ = 0;
};

/// An open file descriptor, closed with its owner.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(other.release()) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  Descriptor& operator=(Descriptor&&) = delete;
  ~Descriptor();

  int number() const { return number_; }
  /// A name by which the file can be opened again, even if it has none of its own.
  std::string path() const;
  int release();

 private:
  int number_;
};

inline std::string_view as_text(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

/// Throws a FileError: "NAME: cannot ACTION", and the system's reason.
[[noreturn]] void fail_with_errno(const std::string& name, std::string_view action);

Descriptor open_for_reading(const std::string& path);
/// Reads until `size` bytes have come or the input ends; returns how many came.
size_t read_up_to(int descriptor, std::byte* target, size_t size, const std::string& name);
Buffer read_file(const std::string& path);

void write_all(int descriptor, const Pieces& content, const std::string& name);
bool file_exists(const std::string& path);
bool is_folder(const std::string& path);
/// One name for a file, however it is reached.
std::string file_identity(const std::string& path);
/// In lower case, without the dot.
std::string extension_of(std::string_view path);
/// The folder of the program or shared library that this code is in, wherever it was moved to.
std::string own_folder();
/// The folders that an environment variable lists, as PATH does.
Strings search_path(const char* variable);
/// `path` as it is if absolute, else below `folder`.
std::string resolve_path(const std::string& folder, const std::string& path);

}  // namespace ssfx

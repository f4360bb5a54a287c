#include "lib/base/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstring>
#include <filesystem>

#include "lib/base/fail.h"
#include "lib/base/parallel.h"
#include "lib/base/text.h"

namespace ssfx {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_with_errno(const std::string& name, std::string_view action) {
  fail<FileError>("{}: cannot {}: {}", name, action, std::generic_category().message(errno));
}

std::atomic<int> temporary_names{0};
std::atomic<int> pending_signal{0};

void die_of(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// A hidden name beside the target. While one exists, a signal is put off.
class TemporaryName {
 public:
  explicit TemporaryName(const fs::path& folder) {
    static std::atomic<int> serial{0};
    char host[64] = {};  // Farm nodes share folders, and so would their process ids.
    gethostname(host, sizeof host - 1);
    path_ = folder / fmt::format(".ssfx-{}-{}-{}.tmp", host, getpid(), serial++);
    ++temporary_names;
    if (pending_signal != 0) {
      finish();
      pause();  // Another thread is about to end the process.
    }
  }
  TemporaryName(const TemporaryName&) = delete;
  TemporaryName& operator=(const TemporaryName&) = delete;
  ~TemporaryName() {
    unlink(path());
    finish();
  }
  const char* path() const { return path_.c_str(); }

 private:
  static void finish() {
    if (--temporary_names == 0 && pending_signal != 0) die_of(pending_signal);
  }
  std::string path_;
};

/// Writes a file without a name, then links it: not even kill -9 leaves a fragment. Returns false
/// where the file system cannot, as NFS.
bool write_unnamed(const fs::path& target, const Pieces& content, const std::string& name) {
  const Descriptor file(open(target.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
  if (file.number() < 0) return false;
  write_all(file.number(), content, name);
  const auto link_as = [&](const char* path) {
    return linkat(AT_FDCWD, file.path().c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
  };
  if (link_as(target.c_str())) return true;
  const TemporaryName temporary(target.parent_path());
  return link_as(temporary.path()) && rename(temporary.path(), target.c_str()) == 0;
}

void write_in_place(const char* path, const Pieces& content, const std::string& name) {
  Descriptor file(open(path, O_CREAT | O_TRUNC | O_WRONLY | O_CLOEXEC, 0666));
  if (file.number() < 0) fail_with_errno(name, "write");
  write_all(file.number(), content, name);
  if (close(file.release()) != 0) fail_with_errno(name, "write");
}

}  // namespace

void Pieces::append_copy(std::string_view text) {
  const Buffer copy(text.size());
  text.copy(copy.as<char>(), text.size());
  append(copy, copy.bytes());
}

void Pieces::append(const Buffer& owner, Bytes bytes) {
  if (bytes.empty()) return;
  size_ += bytes.size();
  if (owners_.empty() || owners_.back().data() != owner.data()) {
    owners_.push_back(owner);
  } else if (list_.back().data() + list_.back().size() == bytes.data()) {
    list_.back() = {list_.back().data(), list_.back().size() + bytes.size()};
    return;
  }
  list_.push_back(bytes);
}

Buffer Pieces::joined() const {
  Buffer whole(size_);
  std::byte* end = whole.data();
  for (const Bytes piece : list_) end = std::copy(piece.begin(), piece.end(), end);
  return whole;
}

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

std::string Descriptor::path() const { return fmt::format("/proc/self/fd/{}", number_); }

int Descriptor::release() { return std::exchange(number_, -1); }

Descriptor open_for_reading(const std::string& path) {
  if (is_folder(path)) fail<FileError>("{}: is a folder, where a file is wanted", path);
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.number() < 0) fail_with_errno(path, "open");
  return file;
}

size_t read_up_to(int descriptor, std::byte* target, size_t size, const std::string& name) {
  size_t done = 0;
  while (done < size) {
    const ssize_t count = read(descriptor, target + done, size - done);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) fail_with_errno(name, "read");
    done += std::max<ssize_t>(count, 0);
  }
  return done;
}

Buffer read_file(const std::string& path) {
  constexpr size_t kBlock = size_t{2} << 20;
  const Descriptor file = open_for_reading(path);
  struct stat status {};
  if (fstat(file.number(), &status) != 0) fail_with_errno(path, "read");
  if (!S_ISREG(status.st_mode) || status.st_size == 0) {  // A pipe's size is not known ahead.
    Buffer content;
    for (size_t filled = 0; filled == content.size(); filled += kBlock) {
      content.resize(filled + kBlock);
      content.resize(filled + read_up_to(file.number(), content.data() + filled, kBlock, path));
    }
    return content;
  }
  Buffer content(status.st_size);
  parallel_for(static_cast<int>((content.size() + kBlock - 1) / kBlock), [&](int block) {
    const size_t end = std::min(content.size(), (block + 1) * kBlock);
    for (size_t at = block * kBlock; at < end;) {
      const ssize_t count =
          pread(file.number(), content.data() + at, end - at, static_cast<off_t>(at));
      if (count == 0) fail<FileError>("{}: was cut short while it was being read", path);
      if (count < 0 && errno != EINTR) fail_with_errno(path, "read");
      at += std::max<ssize_t>(count, 0);
    }
  });
  return content;
}

void write_all(int descriptor, const Pieces& content, const std::string& name) {
  std::vector<iovec> left;
  for (const Bytes piece : content.list()) {
    left.push_back({const_cast<std::byte*>(piece.data()), piece.size()});
  }
  for (size_t next = 0; next < left.size();) {
    const auto count = static_cast<int>(std::min<size_t>(left.size() - next, IOV_MAX));
    const ssize_t written = writev(descriptor, &left[next], count);
    if (written < 0 && errno != EINTR) fail_with_errno(name, "write");
    for (size_t done = std::max<ssize_t>(written, 0); done > 0;) {
      const size_t taken = std::min(done, left[next].iov_len);
      left[next] = {static_cast<char*>(left[next].iov_base) + taken, left[next].iov_len - taken};
      done -= taken;
      if (left[next].iov_len == 0) ++next;
    }
  }
}

void write_file(const std::string& path, const Pieces& content) {
  struct stat earlier {};
  const bool replaces = stat(path.c_str(), &earlier) == 0;
  if (replaces && !S_ISREG(earlier.st_mode)) return write_in_place(path.c_str(), content, path);

  std::error_code error;
  const fs::path target = replaces ? fs::canonical(path, error) : fs::absolute(path, error);
  if (!error) fs::create_directories(target.parent_path(), error);
  if (error) fail<FileError>("{}: cannot make its folder: {}", path, error.message());
  if (!write_unnamed(target, content, path)) {
    const TemporaryName temporary(target.parent_path());
    write_in_place(temporary.path(), content, path);
    if (rename(temporary.path(), target.c_str()) != 0) fail_with_errno(path, "write");
  }
  if (replaces) chmod(target.c_str(), earlier.st_mode & 0777);
}

void write_file(const std::string& path, std::string_view text) {
  Pieces content;
  content.append_copy(text);
  write_file(path, content);
}

void stop_cleanly_on_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    const auto before = std::signal(signal, [](int caught) {
      pending_signal = caught;
      if (temporary_names == 0) die_of(caught);
    });
    if (before == SIG_IGN) std::signal(signal, SIG_IGN);  // As under nohup.
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A size limit then fails the write, with a message.
}

bool file_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

std::string file_identity(const std::string& path) {
  std::error_code error;
  const std::string name = fs::weakly_canonical(fs::absolute(path, error), error);
  return error ? path : name;
}

std::string extension_of(std::string_view path) {
  const std::string extension = fs::path(path).extension();
  return extension.empty() ? "" : lower(extension.substr(1));
}

std::string resolve_path(const std::string& folder, const std::string& path) {
  return fs::path(folder) / path;
}

}  // namespace ssfx

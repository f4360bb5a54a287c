#include "lib/base/file_writer.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <filesystem>

#include "lib/base/fail.h"
#include "lib/base/text.h"

namespace ssfx {

namespace {

namespace fs = std::filesystem;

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

/// The file that a chain of symbolic links ends at, whether or not it is there.
fs::path link_target(const std::string& path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  for (int count = 0; fs::is_symlink(target, error); ++count) {
    if (count == kMostLinks) fail<FileError>("{}: cannot write: its links form a loop", path);
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  return target;
}

/// Gives a new file the owner, group, mode and access list of the one that it will replace.
bool take_over(int file, const fs::path& target) {
  constexpr const char* kAccessList = "system.posix_acl_access";
  struct stat earlier {};
  if (stat(target.c_str(), &earlier) != 0) return true;
  if (fchown(file, earlier.st_uid, earlier.st_gid) != 0) return false;
  fchmod(file, earlier.st_mode & 0777);
  std::array<char, 4096> list{};
  const ssize_t size = getxattr(target.c_str(), kAccessList, list.data(), list.size());
  return size <= 0 || fsetxattr(file, kAccessList, list.data(), size, 0) == 0;
}

/// Writes a file without a name, then links it: not even kill -9 leaves a fragment. Returns false
/// where the file system cannot, as NFS.
bool write_unnamed(const fs::path& target, const Pieces& content, const std::string& name) {
  const Descriptor file(open(target.parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
  if (file.number() < 0 || !take_over(file.number(), target)) return false;
  write_all(file.number(), content, name);
  const auto link_as = [&](const char* path) {
    return linkat(AT_FDCWD, file.path().c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
  };
  if (link_as(target.c_str())) return true;
  const TemporaryName temporary(target.parent_path());
  return link_as(temporary.path()) && rename(temporary.path(), target.c_str()) == 0;
}

bool write_and_rename(const fs::path& target, const Pieces& content, const std::string& name) {
  const TemporaryName temporary(target.parent_path());
  Descriptor file(open(temporary.path(), O_CREAT | O_TRUNC | O_WRONLY | O_CLOEXEC, 0666));
  if (file.number() < 0 || !take_over(file.number(), target)) return false;
  write_all(file.number(), content, name);
  if (close(file.release()) != 0) fail_with_errno(name, "write");
  return rename(temporary.path(), target.c_str()) == 0;
}

void overwrite(const std::string& path, const Pieces& content, bool is_regular) {
  Descriptor file(open(path.c_str(), O_CREAT | O_WRONLY | O_CLOEXEC, 0666));
  if (file.number() < 0) fail_with_errno(path, "write");
  const auto size = static_cast<off_t>(content.size());
  // A full disk shows here, while the old content is still whole.
  if (is_regular && fallocate(file.number(), 0, 0, size) != 0 &&
      (errno == ENOSPC || errno == EFBIG || errno == EDQUOT)) {
    fail_with_errno(path, "write");
  }
  write_all(file.number(), content, path);
  if ((is_regular && ftruncate(file.number(), size) != 0) || close(file.release()) != 0)
    fail_with_errno(path, "write");
}

}  // namespace

std::optional<int> descriptor_named(const std::string& path) {
  if (const auto standard = index_among("/dev/stdin|/dev/stdout|/dev/stderr", path))
    return standard;
  for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"}) {
    if (path.starts_with(folder)) return parse_integer(path.substr(folder.size()));
  }
  return std::nullopt;
}

void write_file(const std::string& path, const Pieces& content) {
  // Opened anew, a redirected log would be overwritten from its start.
  if (const auto descriptor = descriptor_named(path)) return write_all(*descriptor, content, path);
  struct stat earlier {};
  if (stat(path.c_str(), &earlier) == 0) {
    const bool is_regular = S_ISREG(earlier.st_mode);
    if (!is_regular || earlier.st_nlink > 1 ||
        faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) != 0) {
      return overwrite(path, content, is_regular);
    }
  }
  const fs::path target = link_target(path);
  std::error_code error;
  fs::create_directories(target.parent_path(), error);
  if (error) fail<FileError>("{}: cannot make its folder: {}", path, error.message());
  if (!write_unnamed(target, content, path) && !write_and_rename(target, content, path))
    overwrite(path, content, true);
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

}  // namespace ssfx

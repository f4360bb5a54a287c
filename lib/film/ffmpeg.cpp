#include "lib/film/ffmpeg.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstring>
#include <filesystem>

#include "lib/base/fail.h"
#include "lib/base/file_writer.h"

namespace ssfx {

namespace {

namespace fs = std::filesystem;

/// On the film's own disk, which has room for it.
Descriptor unnamed_file_beside(const std::string& path) {
  std::error_code ignored;
  const fs::path folder = fs::absolute(path).parent_path();
  fs::create_directories(folder, ignored);
  std::string name = folder / ".ssfx-XXXXXX";
  Descriptor file(mkostemp(name.data(), O_CLOEXEC));
  if (file.number() < 0) fail_with_errno(path, "write");
  unlink(name.c_str());
  return file;
}

}  // namespace

std::string find_ffmpeg(const std::string& name) {
  for (const std::string& folder : search_path("PATH")) {
    std::string path = folder + "/ffmpeg";
    if (access(path.c_str(), X_OK) == 0 && !is_folder(path)) return path;
  }
  fail<FileError>("{}: a film needs ffmpeg, which is not on the PATH; install it, or write frames",
                  name);
}

Ffmpeg::Ffmpeg(const Strings& arguments, std::string path)
    : path_(std::move(path)),
      result_(unnamed_file_beside(path_)),
      log_(memfd_create("ffmpeg", MFD_CLOEXEC)) {
  // Unlike a pipe, a socket can fail without a signal, which a library must not raise.
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    fail_with_errno(path_, "start ffmpeg");
  input_.emplace(ends[0]);
  const Descriptor its_input(ends[1]);
  Strings words{find_ffmpeg(path_), "-v", "error", "-nostdin", "-y"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  words.emplace_back("/proc/self/fd/3");
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  int number = 0;
  for (const int from : {ends[1], log_.number(), log_.number(), result_.number()})
    posix_spawn_file_actions_adddup2(&actions, from, number++);
  errno = posix_spawn(&process_, pointers[0], &actions, nullptr, pointers.data(), environ);
  const bool started = errno == 0;
  posix_spawn_file_actions_destroy(&actions);
  if (!started) fail_with_errno(path_, "start ffmpeg");
}

Ffmpeg::~Ffmpeg() {
  if (process_ == 0) return;
  kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

void Ffmpeg::feed(Bytes bytes) {
  while (!bytes.empty()) {
    const ssize_t sent =
        input_ ? send(input_->number(), bytes.data(), bytes.size(), MSG_NOSIGNAL) : 0;
    if (sent < 0 && errno == EINTR) continue;
    if (sent <= 0) return wait(true);
    bytes = bytes.subspan(sent);
  }
}

void Ffmpeg::wait(bool stopped_early) {
  if (!input_) fail<FileError>("{}: ffmpeg has ended", path_);
  input_.reset();
  int status = 0;
  while (waitpid(process_, &status, 0) < 0 && errno == EINTR) {
  }
  process_ = 0;
  if (status == 0 && !stopped_early) return;
  constexpr size_t kMostLetters = 400;
  const Buffer log = read_file(log_.path());
  const std::string said =
      printable(join(split(trim(as_text(log.bytes())), '\n'), "; ").substr(0, kMostLetters));
  fail<FileError>("{}: ffmpeg {}{}{}", path_,
                  WIFSIGNALED(status) ? fmt::format("was ended by signal {}", WTERMSIG(status))
                  : status != 0       ? fmt::format("failed with status {}", WEXITSTATUS(status))
                                      : "stopped reading frames",
                  said.empty() ? "" : ": ", said);
}

void Ffmpeg::finish() {
  wait(false);
  const auto size = static_cast<size_t>(lseek(result_.number(), 0, SEEK_END));
  if (size == 0) fail<FileError>("{}: ffmpeg wrote nothing", path_);
  void* start = mmap(nullptr, size, PROT_READ, MAP_SHARED, result_.number(), 0);
  if (start == MAP_FAILED) fail_with_errno(path_, "write");
  const std::shared_ptr<void> mapping(start, [size](void* memory) { munmap(memory, size); });
  Pieces film;
  film.append({}, {static_cast<const std::byte*>(start), size});
  write_file(path_, film);
}

}  // namespace ssfx

#include <csignal>
#include <cstdlib>

#include "cli/call.h"
#include "cli/diff/diff.h"
#include "cli/help.h"
#include "cli/info.h"
#include "cli/looks.h"
#include "cli/shots/pipeline.h"
#include "cli/terminal.h"
#include "lib/base/file_writer.h"
#include "lib/base/files.h"
#include "lib/simd/dispatch.h"

namespace ssfx {
namespace {

Status run(const Strings& words) {
  if (const char* target = std::getenv("SSFX_TARGET")) use_vector_target(target);
  if (words.empty()) {
    fmt::print(stderr, "{}", general_help());
    return Status::kWrongCall;
  }
  if (const auto text = asked_for_help(words)) {
    print(*text);
    return Status::kDone;
  }
  const Strings rest = slice(words, 1);
  if (words[0] == "effects") return list_effects(rest);
  if (words[0] == "looks" && (words.size() == 1 || words[1] == "--json" || !file_exists("looks")))
    return run_looks(rest);
  if (words[0] == "diff") return run_diff(rest);
  if (words[0] == "info") return run_info(rest);

  const Call call = parse_call(words);
  Status status = Status::kDone;
  call.run.on_threads([&] { status = process(call); });
  return status;
}

}  // namespace
}  // namespace ssfx

int main(int count, char** arguments) {
  using ssfx::Status;
  ssfx::stop_cleanly_on_signals();
  std::signal(SIGPIPE, SIG_DFL);  // A closed pipe ends it quietly, whatever the parent chose.
  try {
    return static_cast<int>(ssfx::run({arguments + 1, arguments + count}));
  } catch (const ssfx::UsageError& error) {
    ssfx::tell(error.what());
    return static_cast<int>(Status::kWrongCall);
  } catch (const std::exception& error) {
    ssfx::tell(error.what());
    return static_cast<int>(Status::kFailed);
  }
}

#include "cli/terminal.h"

#include <fmt/format.h>
#include <unistd.h>

#include "lib/base/files.h"
#include "lib/base/text.h"

namespace ssfx {

void print(std::string_view text) {
  Pieces content;
  content.append_copy(text);
  write_all(STDOUT_FILENO, content, "stdout");
}

void print_json(const Json& json) { print(json_text(json)); }

void say(const std::string& text) { std::fputs(text.c_str(), stderr); }

void tell(std::string_view message) { say(fmt::format("ssfx: {}\n", printable(message))); }

}  // namespace ssfx

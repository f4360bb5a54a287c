#include "cli/terminal.h"

#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "lib/base/files.h"
#include "lib/base/text.h"

namespace ssfx {

void print(std::string_view text) {
  Pieces content;
  content.append_copy(text);
  write_all(STDOUT_FILENO, content, "stdout");
}

void print_json(const Json& json) {
  print(json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

Json json_number(double value) {
  const auto short_form = parse_number(fmt::format("{:.7g}", value));
  return short_form ? Json(*short_form + 0.0) : Json();
}

void tell(std::string_view message) {
  std::fputs(fmt::format("ssfx: {}\n", printable(message)).c_str(), stderr);
}

std::string wrapped(std::string_view text, size_t column) {
  constexpr size_t kWidth = 100;
  std::string result;
  for (const std::string& line : split(text, '\n')) {
    if (!result.empty()) result += "\n" + std::string(line.empty() ? 0 : column, ' ');
    size_t at = column;
    for (const std::string& word : split(line, ' ')) {
      if (at > column && at + 1 + word.size() > kWidth) {
        result += "\n" + std::string(at = column, ' ');
      }
      result += (at > column ? " " : "") + word;
      at += word.size() + (at > column ? 1 : 0);
    }
  }
  return result;
}

}  // namespace ssfx

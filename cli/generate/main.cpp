// ssfx-generate man|bash|zsh|reference|header FILE
#include "cli/generate/generate.h"
#include "cli/terminal.h"
#include "lib/base/file_writer.h"
#include "lib/base/files.h"
#include "lib/options/option_values.h"

int main(int count, char** arguments) try {
  using namespace ssfx;
  constexpr std::string_view kNames = "man|bash|zsh|reference|header";
  constexpr std::string (*kMakers[])() = {man_page, bash_completion, zsh_completion,
                                          effect_reference, effects_header};
  if (count != 3) fail<UsageError>("usage: ssfx-generate {} FILE", kNames);
  write_file(arguments[2], kMakers[parse_choice<int>("what", kNames, arguments[1])]());
} catch (const std::exception& error) {
  ssfx::tell(error.what());
  return 1;
}

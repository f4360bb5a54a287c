#include "lib/base/text_file.h"

#include <iconv.h>

#include <cstdint>

#include "lib/base/fail.h"
#include "lib/base/files.h"

namespace ssfx {
namespace {

using namespace std::string_view_literals;

/// Without a byte-order mark, the zero bytes of the first character, which is ASCII, tell.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.size() >= 4 && bytes.substr(2, 2) == "\0\0"sv) return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe") || bytes[1] == 0) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || bytes[0] == 0) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding, const std::string& name) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    fail<UsageError>("{}: this system cannot decode {}; save the file as UTF-8", name, encoding);
  }
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) fail<UsageError>("{}: is not valid {} text; save it as UTF-8", name, encoding);
  return text.substr(0, text.size() - out_left);
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& name) {
  std::string wide;
  if (const char* encoding = wide_encoding(bytes)) {
    wide = to_utf8(std::string(bytes), encoding, name);
    bytes = wide;
  }
  if (bytes.find('\0') != std::string::npos) fail<UsageError>("{}: is not a text file", name);
  if (bytes.ends_with('\x1a')) bytes.remove_suffix(1);  // DOS's end-of-file mark.

  constexpr std::pair<std::string_view, std::string_view> kPlainForms[] = {
      {"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}, {"\uFEFF", ""}, {"\u00A0", " "}};
  std::string text;
  while (!bytes.empty()) {
    std::pair form{bytes.substr(0, 1), bytes.substr(0, 1)};
    for (const auto& plain : kPlainForms) {
      if (!bytes.starts_with(plain.first)) continue;
      form = plain;
      break;
    }
    text += form.second;
    bytes.remove_prefix(form.first.size());
  }
  return text;
}

std::string read_text_file(const std::string& path) {
  return decode_text(as_text(read_file(path).bytes()), path);
}

}  // namespace ssfx

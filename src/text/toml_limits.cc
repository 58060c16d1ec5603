#include "text/toml_limits.h"

#include <fmt/format.h>

#include <algorithm>

#include "problem/limits.h"

namespace dofsp {
namespace {

// The offset of the last quote of the string that opens at `at`.
std::size_t string_end(std::string_view text, std::size_t at) {
  const char mark = text[at];
  const std::string triple(3, mark);
  const bool long_form = text.substr(at).starts_with(triple);
  for (at += long_form ? 3 : 1; at < text.size(); ++at) {
    if (mark == '"' && text[at] == '\\') {
      ++at;
    } else if (!long_form && text[at] == mark) {
      return at;
    } else if (text.substr(at).starts_with(triple)) {
      return std::min(text.find_first_not_of(mark, at), text.size()) - 1;
    }
  }
  return at;
}

}  // namespace

void check_toml_limits(const Text& text) {
  const std::string_view content = text.content;
  std::size_t dots = 0;  // since the last separator; a number has one at most
  std::size_t tables = 0;
  bool in_value = false;
  std::size_t depth = 0;
  for (std::size_t at = 0; at < content.size(); ++at) {
    const char c = content[at];
    if (c == '"' || c == '\'') {
      at = string_end(content, at);
    } else if (c == '#') {
      at = std::min(content.find_first_of("\r\n", at), content.size()) - 1;
    } else if (c == '.' && ++dots == kMaxKeyParts) {
      text.fail(
          at, fmt::format("a key is over the limit of {} dotted parts; shorten it", kMaxKeyParts));
    } else if (std::string_view("=,[]{}\r\n").find(c) != std::string_view::npos) {
      if (c == '[' || c == '{') ++depth;
      if ((c == ']' || c == '}') && depth > 0) --depth;
      if (c == '=' || !in_value) tables += dots;
      if (c == '{' || (c == ']' && !in_value && depth == 0)) ++tables;
      in_value = c == '=' || (in_value && (depth > 0 || (c != '\n' && c != '\r')));
      dots = 0;
      if (tables > kMaxTomlTables)
        text.fail(at, fmt::format("the file is over the limit of {} tables; remove some",
                                  kMaxTomlTables));
    }
  }
}

}  // namespace dofsp

#include "text/unicode.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>
#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "dofsp/error.h"
#include "problem/limits.h"

namespace dofsp {
namespace {

struct Character {
  utf8proc_int32_t code = -1;  // negative for a byte that is not UTF-8
  std::size_t size = 1;
};

Character first_character(std::string_view text) {
  Character character;
  const auto size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                     static_cast<utf8proc_ssize_t>(text.size()), &character.code);
  return size > 0 ? Character{character.code, static_cast<std::size_t>(size)} : Character{};
}

bool is_blank(utf8proc_int32_t code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r') || code == 0x1A;
  return utf8proc_category(code) == UTF8PROC_CATEGORY_ZS || code == 0x85 || code == 0x200B ||
         code == 0x200E || code == 0x200F || (code >= 0x2028 && code <= 0x202E) || code == 0x2060 ||
         code == 0xFEFF;
}

bool is_mark(utf8proc_int32_t code) {
  const utf8proc_category_t category = utf8proc_category(code);
  return category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME;
}

std::string map_text(std::string_view text, int options) {
  if (first_mark_past_limit(text) != text.npos) throw InputError(kTooManyMarks);
  utf8proc_uint8_t* mapped = nullptr;
  const auto size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                   static_cast<utf8proc_ssize_t>(text.size()), &mapped,
                   static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
  if (size < 0) throw InputError("a name is not valid UTF-8; convert it first");
  return {reinterpret_cast<const char*>(mapped), static_cast<std::size_t>(size)};
}

}  // namespace

bool is_ascii(std::string_view text) {
  unsigned char all = 0;
  for (const char byte : text) all |= static_cast<unsigned char>(byte);
  return all < 0x80;
}

std::size_t first_invalid_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(at + 256, text.size());
    if (is_ascii(text.substr(at, end - at))) at = end;
    while (at < end) {
      const Character character = first_character(text.substr(at));
      if (character.code < 0) return at;
      at += character.size;
    }
  }
  return std::string_view::npos;
}

std::size_t first_mark_past_limit(std::string_view text) {
  // A mark has two bytes or more, none of them ASCII, so a long run covers a whole stride.
  const auto has_ascii = [](std::string_view part) {
    return std::ranges::any_of(part, [](char byte) { return (byte & 0x80) == 0; });
  };
  std::size_t at = 0;
  for (std::size_t stride = 0; stride + kMaxCombiningMarks <= text.size();
       stride += kMaxCombiningMarks) {
    if (has_ascii(text.substr(stride, kMaxCombiningMarks))) continue;
    at = std::max(at, stride - std::min(stride, kMaxCombiningMarks));
    for (std::size_t marks = 0;
         at < text.size() && (marks > 0 || at < stride + kMaxCombiningMarks);) {
      const Character character = first_character(text.substr(at));
      marks = character.code > 0 && is_mark(character.code) ? marks + 1 : 0;
      if (marks > kMaxCombiningMarks) return at;
      at += character.size;
    }
  }
  return std::string_view::npos;
}

std::string_view trim(std::string_view text) {
  const auto visible = [](char byte) { return byte > ' ' && byte < 0x7F; };
  while (!text.empty() && !visible(text.front())) {
    const Character first = first_character(text);
    if (!is_blank(first.code)) break;
    text.remove_prefix(first.size);
  }
  while (!text.empty() && !visible(text.back())) {
    std::size_t start = text.size() - 1;
    while (start > 0 && (text[start] & 0xC0) == 0x80) --start;
    if (!is_blank(first_character(text.substr(start)).code)) break;
    text = text.substr(0, start);
  }
  return text;
}

std::string_view normalize(std::string_view text, std::string& scratch) {
  text = trim(text);
  if (std::ranges::all_of(text, [](char byte) { return byte >= ' ' && byte < 0x7F; })) return text;
  scratch = absl::StrReplaceAll(map_text(text, 0),
                                {{"\r\n", "\n"}, {"\r", "\n"}, {"\u00A0", " "}, {"\u202F", " "}});
  return scratch;
}

std::string fold_case(std::string_view text) {
  if (!is_ascii(text)) return map_text(text, UTF8PROC_CASEFOLD);
  std::string folded(text);
  absl::AsciiStrToLower(&folded);
  return folded;
}

std::string fold_accents(std::string_view text) {
  return map_text(text, UTF8PROC_CASEFOLD | UTF8PROC_COMPAT | UTF8PROC_STRIPMARK);
}

bool same_name(std::string_view a, std::string_view b) {
  const auto plain = [](std::string_view name) {
    std::string spaced = absl::StrReplaceAll(
        fold_case(trim(name)), {{"\u00A0", " "}, {"\n", " "}, {"\r", " "}, {"\t", " "}});
    absl::RemoveExtraAsciiWhitespace(&spaced);
    return spaced;
  };
  return first_invalid_utf8(a) == a.npos && first_invalid_utf8(b) == b.npos && plain(a) == plain(b);
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const auto [code, size] = first_character(text);
    if (code == '\n') {
      shown += "\\n";
    } else if (code == '\t') {
      shown += "\\t";
    } else if (code < ' ' || code == 0x7F) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    } else if ((code >= 0x80 && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
               (code >= 0x2066 && code <= 0x2069)) {
      shown += fmt::format("\\u{:04x}", code);
    } else {
      shown += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return shown;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    utf8proc_int32_t point = 0;
    const utf8proc_ssize_t size = utf8proc_iterate(
        reinterpret_cast<const std::uint8_t*>(text.data()), std::ssize(text), &point);
    width += size > 0 ? static_cast<std::size_t>(utf8proc_charwidth(point)) : 1;
    text.remove_prefix(size > 0 ? static_cast<std::size_t>(size) : 1);
  }
  return width;
}

std::string quote(std::string_view text) {
  std::size_t kept = std::min<std::size_t>(text.size(), 60);
  while (kept > 0 && kept < text.size() && (text[kept] & 0xC0) == 0x80) --kept;
  return fmt::format("'{}{}'", printable(text.substr(0, kept)), kept < text.size() ? "..." : "");
}

}  // namespace dofsp

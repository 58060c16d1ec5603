#include "text/words.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include <algorithm>

#include "text/unicode.h"

namespace dofsp {

bool is_among(std::string_view word, std::string_view list) {
  for (std::size_t at = 0; at <= list.size();) {
    const std::size_t end = std::min(list.find('|', at), list.size());
    if (list.substr(at, end - at) == word) return true;
    at = end + 1;
  }
  return false;
}

std::vector<std::string> words_of(std::string_view heading) {
  std::vector<std::string> words(1);
  unsigned char last = 0;
  for (const char c : heading) {
    const auto byte = static_cast<unsigned char>(c);
    const bool letter = byte >= 0x80 || absl::ascii_isalnum(byte) || c == '\'';
    if (!words.back().empty() &&
        (!letter || (absl::ascii_islower(last) && absl::ascii_isupper(byte))))
      words.emplace_back();
    if (letter) words.back() += c;
    last = byte;
  }
  if (words.back().empty()) words.pop_back();
  for (std::string& word : words) word = plain_form(word);
  return words;
}

bool has_word(std::string_view heading, std::string_view list) {
  return std::ranges::any_of(words_of(heading),
                             [&](const std::string& word) { return is_among(word, list); });
}

std::string plain_form(std::string_view text) {
  std::string plain = fold_case(trim(text));
  if (!is_ascii(plain)) {
    plain = absl::StrReplaceAll(plain, {{"\u00A0", " "},
                                        {"\u202F", " "},
                                        {"\u2009", " "},
                                        {"’", "'"},
                                        {"‘", "'"},
                                        {"“", "\""},
                                        {"”", "\""},
                                        {"–", "-"},
                                        {"—", "-"},
                                        {"\u2011", "-"},
                                        {"\uFE0F", ""}});
  }
  std::ranges::replace_if(
      plain, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
  absl::RemoveExtraAsciiWhitespace(&plain);
  return plain;
}

std::string csv_field(std::string_view text) {
  if (text.find_first_of(",\"\r\n") == text.npos) return std::string(text);
  return '"' + absl::StrReplaceAll(std::string(text), {{"\"", "\"\""}}) + '"';
}

std::string sheet_field(std::string_view text) {
  std::string safe;
  // Where a spreadsheet splits at semicolons, a cell also starts after each of those.
  bool starts_cell = true;
  for (const char c : text) {
    if (starts_cell && std::string_view("=+-@").find(c) != text.npos) safe += '\'';
    starts_cell = c == ';' || (starts_cell && (c == ' ' || c == '"'));
    safe += c;
  }
  return csv_field(safe);
}

bool within_slips(std::string_view a, std::string_view b, std::size_t slips) {
  if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) > slips) return false;
  const auto same = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  a.remove_prefix(same);
  b.remove_prefix(same);
  if (a.empty() || b.empty()) return true;
  if (slips-- == 0) return false;
  const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
  return within_slips(a.substr(1), b.substr(1), slips) || within_slips(a.substr(1), b, slips) ||
         within_slips(a, b.substr(1), slips) ||
         (swapped && within_slips(a.substr(2), b.substr(2), slips));
}

}  // namespace dofsp

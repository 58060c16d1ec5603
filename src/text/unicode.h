#pragma once

#include <string>
#include <string_view>

namespace dofsp {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_ascii(std::string_view text);
/// The offset of the first byte that is not valid UTF-8, or `npos`.
std::size_t first_invalid_utf8(std::string_view text);
/// The offset at which a run of combining marks passes the limit, or `npos`.
std::size_t first_mark_past_limit(std::string_view text);
inline constexpr const char* kTooManyMarks =
    "a character is over the limit of 256 combining marks, such as accents; remove them";

/// Drops white space and invisible marks from both ends.
std::string_view trim(std::string_view text);
/// An item's canonical form: trimmed, in NFC, with LF line ends and plain spaces. It points into
/// `text` where it can, and otherwise into `scratch`. `text` is valid UTF-8.
std::string_view normalize(std::string_view text, std::string& scratch);
/// A form in which texts that differ only by letter case are equal.
std::string fold_case(std::string_view text);
/// In lower case, and without accents.
std::string fold_accents(std::string_view text);
/// Whether two column names match: in any letter case and with any spacing.
bool same_name(std::string_view a, std::string_view b);

/// Escapes what a terminal would obey rather than show: controls, line ends, direction overrides.
std::string printable(std::string_view text);
/// How many columns of a terminal printable text takes.
std::size_t display_width(std::string_view text);
/// Users' text for a message: printable, shortened, and in quotes.
std::string quote(std::string_view text);

}  // namespace dofsp

#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Telling what a heading or a cell says, from lists of words.
namespace dofsp {

/// Whether `word` is one of `list`, whose entries are parted by '|'.
bool is_among(std::string_view word, std::string_view list);

/// The words of a heading, in lower case: "isActive", "IS_ACTIVE" and "Is active?" give the same
/// two.
std::vector<std::string> words_of(std::string_view heading);
bool has_word(std::string_view heading, std::string_view list);

/// In lower case, with single plain spaces, straight apostrophes and plain hyphens.
std::string plain_form(std::string_view text);

/// A field as CSV writes it: in quotes, if it needs them.
std::string csv_field(std::string_view text);
/// The same, such that no spreadsheet takes it, or a part of it, for a formula.
std::string sheet_field(std::string_view text);

/// Whether one text becomes the other by at most so many typing slips.
bool within_slips(std::string_view a, std::string_view b, std::size_t slips);

}  // namespace dofsp

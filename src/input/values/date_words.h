#pragma once

#include <optional>
#include <string_view>

/// The words in dates, in English, German, French, Spanish, Italian, Portuguese and Dutch. Each
/// function takes a word in lower case.
namespace dofsp {

/// From 1 for January. Three letters or more of a name will do, if they fit one month.
std::optional<int> month_named(std::string_view word);
/// From 0 for Monday. Two letters or more will do.
std::optional<int> weekday_named(std::string_view word);
/// Minutes ahead of UTC, for the abbreviations that have one meaning.
std::optional<int> zone_named(std::string_view word);

}  // namespace dofsp

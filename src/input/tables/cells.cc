#include "input/tables/cells.h"

#include <fmt/format.h>

#include <algorithm>

#include "dofsp/error.h"
#include "input/values/amount.h"
#include "text/unicode.h"

namespace dofsp {

void Cells::fail(std::uint64_t row, std::string_view problem) const {
  throw InputError(
      fmt::format("{}: {} in {} {}", where(row), quote(text(row)), quote(column), problem));
}

Survey Survey::of(const Cells& cells) {
  Survey survey;
  for (std::uint64_t row = 0; row < cells.rows; ++row) survey.add(row, cells.text(row));
  return survey;
}

void Survey::add(std::uint64_t row, std::string_view trimmed) {
  std::size_t points = 0;
  std::size_t point = 0;
  bool plain = !trimmed.empty() && is_digit(trimmed.front()) && is_digit(trimmed.back());
  for (std::size_t at = 0; plain && at < trimmed.size(); ++at) {
    if (is_digit(trimmed[at])) continue;
    point = at;
    plain = trimmed[at] == '.' && ++points == 1;
  }
  if (!plain && is_missing(trimmed)) {
    if (missing++ == 0) first_missing = row;
    return;
  }
  first_value = std::min(first_value, row);
  other += plain ? 0 : 1;
  if (!plain || points == 0) return;
  ++pointed;
  fewest_places = std::min(fewest_places, trimmed.size() - point - 1);
  most_places = std::max(most_places, trimmed.size() - point - 1);
}

}  // namespace dofsp

#include "input/tables/table.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "text/unicode.h"

namespace dofsp {

std::optional<std::size_t> Table::find(const Text& text, std::string_view name) const {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> alike;
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (header[column] == name) exact.push_back(column);
    if (!name.empty() && same_name(header[column], name)) alike.push_back(column);
  }
  if (alike.empty()) return std::nullopt;
  if (exact.size() == 1) return exact.front();
  if (alike.size() > 1) {
    text.fail(header_offset, fmt::format("columns {} and {} are both named {}; rename one",
                                         alike[0] + 1, alike[1] + 1, quote(name)));
  }
  return alike.front();
}

std::size_t Table::require(const Text& text, std::string_view name, std::string_view option) const {
  if (const auto column = find(text, name)) return *column;
  text.fail(header_offset, fmt::format("no column is named {}; give {} one of {}", quote(name),
                                       option, listing()));
}

std::string Table::listing() const {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min<std::size_t>(header.size(), 20); ++i)
    names.push_back(quote(header[i]));
  return fmt::format("{}", fmt::join(names, ", "));
}

void Table::check_width(const Text& text, const RowReader& row) const {
  for (std::size_t column = header.size(); column < row.fields().size(); ++column) {
    // A blank field too many may be a blank last column that was pushed along.
    if (column < width && trim(row.field(column)).empty()) continue;
    text.fail(
        row.offset(),
        fmt::format("this row has {} fields and the header has {}; put quotes round any field "
                    "that holds {}",
                    row.fields().size(), header.size(), quote({&delimiter, 1})));
  }
}

bool Table::repeats_header(const RowReader& row) const {
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (trim(row.field(column)) != header[column]) return false;
  }
  return true;
}

}  // namespace dofsp

#include "input/tables/table.h"

#include <absl/strings/str_split.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "text/unicode.h"
#include "text/words.h"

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

std::vector<std::size_t> Table::require_all(const Text& text, const std::string& names,
                                            std::string_view option) const {
  if (const auto column = find(text, names)) return {*column};
  std::vector<std::size_t> columns;
  const std::vector<std::string> parts = possible_names(names);
  for (std::size_t part = parts.size() > 1 ? 1 : 0; part < parts.size(); ++part) {
    columns.push_back(require(text, parts[part], option));
    if (std::ranges::count(columns, columns.back()) > 1)
      throw InputError(fmt::format("{} names {} twice; drop one", option, quote(parts[part])));
  }
  return columns;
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
    text.fail(row.offset(),
              fmt::format("this row has {} fields and the header has {}; put quotes round any "
                          "field that holds {}",
                          row.fields().size(), header.size(), quote({&delimiter, 1})));
  }
}

bool Table::repeats_header(const RowReader& row) const {
  for (std::size_t column = 0; column < header.size(); ++column) {
    if (trim(row.field(column)) != header[column]) return false;
  }
  return true;
}

std::vector<std::string> possible_names(const std::string& list) {
  std::vector<std::string> names = {list};
  if (list.find(',') == list.npos) return names;
  for (const auto part : absl::StrSplit(list, ','))
    names.emplace_back(trim({part.data(), part.size()}));
  return names;
}

std::string_view item_in(const RowReader& row, std::span<const std::size_t> columns,
                         std::string& scratch) {
  if (columns.size() == 1) return normalize(row.field(columns[0]), scratch);
  std::string joined;
  for (const std::size_t column : columns)
    joined += csv_field(normalize(row.field(column), scratch)) + ',';
  joined.resize(joined.size() == columns.size() ? 0 : joined.size() - 1);
  return scratch = std::move(joined);
}

}  // namespace dofsp

#include "input/sets/point_reader.h"

#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include <algorithm>

#include "input/sets/matcher.h"
#include "input/sets/row_votes.h"
#include "input/sets/set_reader.h"
#include "input/tables/table.h"
#include "input/values/amount.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

// Bare values follow the model's order, so a header that says otherwise must not be passed over.
void refuse_if_header(const Grid& grid, const Text& text, const RowReader& row) {
  const std::string line(row.field(0));
  if (line.find('=') != line.npos) return;
  for (const auto word :
       absl::StrSplit(line, absl::ByAnyChar(" \t,;|_()[]\""), absl::SkipEmpty())) {
    if (!grid.variable({word.data(), word.size()})) continue;
    text.fail(row.offset(),
              "this looks like a header; write just the variables' names, with commas between them "
              "and between the values");
  }
}

std::string cell_text(const Text& text, const Table& table, const RowReader& row,
                      std::size_t column) {
  const std::string_view cell = trim(row.field(column));
  if (may_group_thousands(cell, table.delimiter == ';')) {
    text.fail(row.offset(),
              "a value could be a fraction or grouped thousands; drop the grouping, or add a "
              "trailing 0 to the fraction");
  }
  std::optional<Decimal> value = Decimal::parse(cell, '.');
  if (!value) value = Decimal::parse(cell, ',');
  return value ? number_text(value->to_double()) : std::string(cell);
}

}  // namespace

Listing read_points(const RankedItems& catalog, const Grid& grid, const Text& text,
                    const SetOptions& options) {
  if (!options.column.empty()) {
    const Table table = find_table(text, {&options.column, 1});
    if (table.header.size() > 1 && table.find(text, options.column))
      return read_listed(catalog, text, options);
  }
  std::vector<std::string> names;
  for (const Variable& variable : grid.variables()) names.push_back(variable.name());
  const Table table = find_table(text, names);
  const bool tabular = std::ranges::any_of(
      table.header, [&](const std::string& name) { return grid.variable(name).has_value(); });
  Matcher matcher(catalog, text, options);
  for (RowReader row(text, kNoDelimiter, table.start);
       row.next() && (!tabular || row.offset() < table.header_offset);) {
    if (tabular && grid.find(row.field(0)))
      text.fail(row.offset(), "a point comes before the header; move the header to the top");
    if (tabular || row.field(0).starts_with('#')) continue;
    refuse_if_header(grid, text, row);
    matcher.add(row.field(0), row.offset());
  }
  if (!tabular) return matcher.finish();

  std::vector<std::size_t> columns;
  for (const std::string& name : names) {
    const std::optional<std::size_t> column = table.find(text, name);
    if (!column)
      text.fail(table.header_offset,
                "there is no column for " + quote(name) + "; give each variable one");
    columns.push_back(*column);
  }
  const auto point_in = [&](const RowReader& row) {
    std::string point;
    for (std::size_t i = 0; i < names.size(); ++i)
      point += fmt::format("{}={} ", names[i], cell_text(text, table, row, columns[i]));
    return point;
  };
  RowVotes votes(catalog, {text, table, columns, table.body_offset, true, point_in}, options);
  for (RowReader row(text, table.delimiter, table.body_offset); row.next();) {
    table.check_width(text, row);
    if (!table.repeats_header(row)) matcher.add(point_in(row), row.offset(), votes.of(row));
  }
  return matcher.finish();
}

}  // namespace dofsp

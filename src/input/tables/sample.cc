#include "input/tables/sample.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "input/tables/rows.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

constexpr std::size_t kRows = 200;
constexpr std::size_t kColumns = 64;

Sample::Cell kind_of(std::string_view field) {
  if (field.empty()) return Sample::Cell::kBlank;
  const bool value = field.find_first_of("0123456789") < field.find_first_of("eETZ") &&
                     field.find_first_not_of("0123456789+-.,:/ ()$%eETZ€£") == field.npos;
  return value ? Sample::Cell::kValue : Sample::Cell::kText;
}

// The commonest value, and how often it comes. The larger wins a tie.
std::pair<std::size_t, std::size_t> mode(const std::vector<Sample::Row>& rows,
                                         std::size_t Sample::Row::*value) {
  std::map<std::size_t, std::size_t> counts;
  for (const Sample::Row& row : rows) ++counts[row.*value];
  std::pair<std::size_t, std::size_t> best;
  for (const auto& entry : counts) {
    if (entry.second >= best.second) best = entry;
  }
  return best;
}

Sample::Row describe(const RowReader& reader, std::span<const std::string> names) {
  Sample::Row row{reader.offset(), reader.end_offset(), reader.fields().size()};
  for (std::size_t column = 0; column < row.width; ++column) {
    const std::string_view field = trim(reader.field(column));
    row.filled += field.empty() ? 0U : 1U;
    if (column < kColumns) row.cells.push_back(kind_of(field));
    row.spaced = row.spaced && (column == 0 || reader.field(column).starts_with(' '));
    row.named = row.named || std::ranges::any_of(names, [&](const std::string& name) {
                  return !name.empty() && same_name(field, name);
                });
  }
  return row;
}

}  // namespace

Sample::Sample(const Text& text, char split_at, std::size_t start,
               std::span<const std::string> names)
    : delimiter(split_at) {
  try {
    for (RowReader reader(text, delimiter, start); rows.size() < kRows && reader.next();)
      rows.push_back(describe(reader, names));
  } catch (const TooManyColumns&) {
    if (rows.empty()) throw;
  } catch (const InputError&) {
    // A wrong delimiter can break the quoting. The right one reports it when the rows are read.
  }
  std::tie(usual_width, agreeing) = mode(rows, &Row::width);
  usual_filled = mode(rows, &Row::filled).first;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!rows[i].named) continue;
    if (!named_row) named_row = i;
    // A preamble may hold the name too, so the header is the last of a run, and as full as the
    // rest.
    const bool another = i + 1 < rows.size() && rows[i + 1].named && heads_values(i + 1);
    if (rows[i].filled >= usual_filled && !another) {
      named_row = i;
      break;
    }
  }
}

std::vector<Sample::Cell> Sample::over_values(std::size_t row) const {
  std::vector<Cell> cells;
  for (std::size_t column = 0; row < rows.size() && column < rows[row].cells.size(); ++column) {
    int lead = 0;
    for (std::size_t below = row + 1; below < rows.size(); ++below) {
      const Cell cell =
          column < rows[below].cells.size() ? rows[below].cells[column] : Cell::kBlank;
      lead += cell == Cell::kValue ? 1 : cell == Cell::kText ? -1 : 0;
    }
    if (lead > 0) cells.push_back(rows[row].cells[column]);
  }
  return cells;
}

bool Sample::heads_values(std::size_t row) const {
  return std::ranges::count(over_values(row), Cell::kText) > 0 && !has_values(row);
}

bool Sample::has_values(std::size_t row) const {
  return std::ranges::count(over_values(row), Cell::kValue) > 0;
}

bool Sample::set_off(std::size_t row) const {
  return row + 1 < rows.size() && rows[row].end_offset != rows[row + 1].offset;
}

}  // namespace dofsp

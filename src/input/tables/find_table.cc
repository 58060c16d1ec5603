#include <algorithm>
#include <tuple>
#include <utility>

#include "input/tables/sample.h"
#include "input/tables/table.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

using Doubt = Table::Doubt;

// A heading over lines such as "Paris, France" or "Mon;9" is one column, not a title over two.
bool is_one_column(const Sample& sample) {
  if (sample.named_row || sample.rows.size() < 2 || sample.rows[0].width > 1 ||
      sample.rows[1].width == 1 || sample.heads_values(1)) {
    return false;
  }
  const auto spaced =
      static_cast<std::size_t>(std::ranges::count(sample.rows, true, &Sample::Row::spaced));
  return sample.has_values(1) || 2 * (spaced - 1) > sample.rows.size() - 1;
}

// How well a delimiter explains the file.
auto merit(const Sample& sample) {
  const bool padded = sample.usual_width > 1 && sample.usual_filled == 1;  // as in "a," and "b,"
  const bool wide = sample.named_row ? sample.rows[*sample.named_row].width > 1 || padded
                                     : sample.usual_width > 1;
  return std::tuple(sample.named_row.has_value() && (wide || sample.delimiter == kNoDelimiter),
                    wide, wide && sample.usual_width > 1 ? sample.agreeing : 0);
}

bool is_title(const Text& text, const Sample& sample, std::size_t index) {
  const Sample::Row& row = sample.rows[index];
  if (text.content.compare(row.offset, 2, "# ") == 0 && sample.usual_width == 1) return true;
  if (row.filled == 1 && row.cells[0] != Sample::Cell::kBlank &&
      (sample.usual_filled > 1 || row.width < sample.usual_width))
    return true;
  const bool comment = text.content[row.offset] == '#';
  if (comment && row.width != sample.usual_width) return true;
  if (!sample.heads_values(index + 1))
    return row.filled < sample.usual_filled && sample.set_off(index);
  return comment || row.width < sample.usual_width || sample.set_off(index);
}

// Finds the header where no name shows it.
std::pair<std::size_t, Doubt> guess_header(const Text& text, const Sample& sample) {
  const std::vector<Sample::Row>& rows = sample.rows;
  std::size_t first = 0;
  for (std::size_t i = 0; i + 1 < rows.size() && i < 20; ++i) {
    // A preamble of several rows, such as "Exported,2024-05-01", ends at a blank one.
    if (i > first &&
        !(rows[i].filled < sample.usual_filled && rows[i - 1].filled < sample.usual_filled))
      break;
    if (is_title(text, sample, i)) first = i + 1;
  }
  if (first > 0 && sample.has_values(first) && rows[0].width == sample.usual_width) first = 0;
  if (sample.has_values(first)) return {first, Doubt::kLooksLikeData};
  if (first == 0) {
    const bool another = sample.heads_values(1) ||
                         (sample.usual_width == 1 && sample.set_off(0) && !sample.set_off(1));
    return {0, another ? Doubt::kMayBeTitle : Doubt::kNone};
  }
  if (sample.heads_values(first) || text.content[rows[0].offset] == '#')
    return {first, Doubt::kNone};
  return {first, first == 1 && rows[0].width == 1 && !sample.set_off(0) ? Doubt::kMayBeOneColumn
                                                                        : Doubt::kTitleMayBeHeader};
}

// Reads a spreadsheet's "sep=;" line, and returns the offset after it.
std::size_t read_sep_line(const Text& text, char& delimiter) {
  std::string_view line = text.content;
  line = line.substr(0, line.substr(0, 256).find_first_of("\r\n"));
  const std::size_t end = line.size();
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || !is_ascii(line.substr(0, 5)) || fold_case(line.substr(0, 4)) != "sep=" ||
      line.find_first_not_of("\",; \t", 5) != line.npos) {
    return 0;
  }
  delimiter = line[4];
  return end;
}

}  // namespace

Table find_table(const Text& text, std::span<const std::string> names) {
  Table table;
  if (!text.is_sheet) {
    table.start = read_sep_line(text, table.delimiter);
  } else if (Sample(text, ',', 0, names).usual_width > 1) {
    table.delimiter = ',';
  }
  Sample best(text, table.delimiter, table.start, names);
  if (table.start == 0 && !text.is_sheet) {
    // On a tie the rarer character wins: commas are common inside fields, and tabs are not.
    for (const char delimiter : {'\t', ';', ',', '|'}) {
      Sample sample(text, delimiter, 0, names);
      if (merit(sample) <= merit(best)) continue;
      table.splitter = delimiter;
      if (!is_one_column(sample)) best = std::move(sample);
    }
  }
  table.delimiter = best.delimiter;
  if (best.delimiter != kNoDelimiter) table.splitter = best.delimiter;
  std::size_t row = best.named_row.value_or(0);
  if (!best.named_row) std::tie(row, table.doubt) = guess_header(text, best);
  table.has_title = row > 0;
  RowReader reader(text, table.delimiter, best.rows.empty() ? table.start : best.rows[row].offset);
  if (reader.next()) {
    for (const std::string_view field : reader.fields()) table.header.emplace_back(trim(field));
  }
  table.header_offset = reader.offset();
  table.body_offset = reader.end_offset();
  table.width = row + 1 < best.rows.size() ? SIZE_MAX : 0;
  for (++row; row < best.rows.size(); ++row)
    table.width = std::min(table.width, best.rows[row].width);
  table.width = std::max(table.width, table.header.size());
  return table;
}

Table find_headless_table(const Text& text) {
  Table table = find_table(text);
  RowReader row(text, table.delimiter, table.start);
  table.header.clear();
  if (!row.next()) return table;
  while (table.header.size() < row.fields().size())
    table.header.push_back(std::to_string(table.header.size() + 1));
  table.header_offset = table.body_offset = row.offset();
  table.width = std::max(table.width, table.header.size());
  table.has_title = false;
  table.doubt = Doubt::kNone;
  return table;
}

}  // namespace dofsp

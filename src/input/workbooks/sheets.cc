#include "input/workbooks/sheets.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "problem/limits.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {

void Sheets::begin(const std::string& name, bool hidden) {
  names_.push_back(quote(name));
  keeping_ = !chosen_ && (wanted_.empty() ? !hidden : same_name(name, wanted_));
  probing_ = chosen_ && wanted_.empty() && !hidden && !has_rival_;
  if (keeping_) merges_.clear();
  if (keeping_ && !wanted_.empty()) chosen_ = names_.back();
}

void Sheets::add(std::uint64_t row, std::uint64_t column, std::string_view cell) {
  if (!wants_cells() || trim(cell).empty()) return;
  if (std::exchange(probing_, false)) {
    has_rival_ = true;
    return;
  }
  if (!chosen_) chosen_ = names_.back();
  if (!rows_.empty() &&
      (row < rows_.back().number || (row == rows_.back().number && column < rows_.back().width)))
    fail(row, "the cells are out of order; save the workbook again");
  if (column >= kMaxColumns)
    fail(row, "the row is over the limit of 65536 columns; drop unused ones");
  if (rows_.empty() || row != rows_.back().number) rows_.push_back({row, cells_.size(), 0});
  width_ = std::max(width_, column + 1);
  if ((row + 1) * width_ + cells_.size() + cell.size() > kMaxWorkbookBytes) fail(row, kTooLarge);
  Row& last = rows_.back();
  cells_.append(column - last.width + (last.width > 0 ? 1 : 0), ',');
  cells_ += csv_field(cell);
  last.end = cells_.size();
  last.width = column + 1;
}

void Sheets::merge(std::uint64_t row, std::uint64_t end, std::uint64_t column) {
  if (keeping_ && end > row + 1) merges_.emplace(row, Merge{row, end, column});
}

// A merged cell shows in each of its rows. `open` holds those that began above.
void Sheets::fill_merged(std::uint64_t row, std::vector<Merge>& open, std::string& line) {
  std::erase_if(open, [&](const Merge& merge) { return merge.end <= row; });
  const auto [first, last] = merges_.equal_range(row);
  if (open.empty() && first == last) return;
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (const char c : line) {
    quoted ^= c == '"';
    if (c == ',' && !quoted) {
      fields.emplace_back();
    } else {
      fields.back() += c;
    }
  }
  for (const Merge& merge : open) fields[merge.column] = merge.cell;
  for (auto each = first; each != last && open.size() < width_; ++each) {
    if (each->second.column < width_ && !fields[each->second.column].empty())
      open.emplace_back(each->second).cell = fields[each->second.column];
  }
  line = fmt::to_string(fmt::join(fields, ","));
}

void Sheets::note_hidden_row() {
  if (keeping_ && !rows_.empty() && !hidden_row_) hidden_row_ = rows_.back().number;
}

void Sheets::fail(std::uint64_t row, std::string_view message) const {
  throw InputError(fmt::format("{}:{}: {}", file_, row + 1, message));
}

Text Sheets::finish(const Reporter& report) {
  names_.resize(std::min<std::size_t>(names_.size(), 20));
  if (!chosen_ && !wanted_.empty())
    throw InputError(fmt::format("{}: no sheet is named {}; give --sheet one of {}", file_,
                                 quote(wanted_), fmt::join(names_, ", ")));
  if (has_rival_)
    tell(report, Severity::kNote,
         fmt::format("{}: reading the sheet {}; --sheet chooses another", file_, *chosen_));
  if (hidden_row_) {
    tell(report, Severity::kWarning,
         fmt::format("{}:{}: rows that are hidden or filtered out, like this one, are read too; to "
                     "leave them out, delete them",
                     file_, *hidden_row_ + 1));
  }
  // Every row gets the sheet's width, as in an export to CSV.
  Text text{has_rival_ ? fmt::format("{}, sheet {}", file_, *chosen_) : file_, "", true};
  std::uint64_t next = 0;
  std::size_t from = 0;
  std::vector<Merge> open;
  std::string line;
  bool past_header = false;
  for (const Row& row : rows_) {
    text.content.append(row.number - std::exchange(next, row.number + 1), '\n');
    line.assign(cells_, from, row.end - from).append(width_ - row.width, ',');
    // A title or a heading that is two rows tall is still one.
    if (past_header) fill_merged(row.number, open, line);
    past_header = past_header || row.width > 1;
    if (text.content.size() + line.size() > kMaxWorkbookBytes) fail(row.number, kTooLarge);
    text.content.append(line) += '\n';
    from = row.end;
  }
  if (const std::size_t mark = first_mark_past_limit(text.content); mark != std::string::npos)
    text.fail(mark, kTooManyMarks);
  return text;
}

}  // namespace dofsp

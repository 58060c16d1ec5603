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
  if ((row + 1) * width_ + cells_.size() + cell.size() > kMaxWorkbookBytes)
    fail(row, "the sheet is over the limit of 1 GiB as text; drop unused rows and columns");
  Row& last = rows_.back();
  cells_.append(column - last.width + (last.width > 0 ? 1 : 0), ',');
  cells_ += csv_field(cell);
  last.end = cells_.size();
  last.width = column + 1;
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
  Text text{file_, "", true};
  std::uint64_t next = 0;
  std::size_t from = 0;
  for (const Row& row : rows_) {
    text.content.append(row.number - std::exchange(next, row.number + 1), '\n');
    text.content.append(cells_, from, row.end - from).append(width_ - row.width, ',') += '\n';
    from = row.end;
  }
  if (const std::size_t mark = first_mark_past_limit(text.content); mark != std::string::npos)
    text.fail(mark, kTooManyMarks);
  return text;
}

}  // namespace dofsp

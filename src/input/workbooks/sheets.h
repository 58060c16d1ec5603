#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "text/text.h"

namespace dofsp {

/// Takes a workbook's cells, sheet after sheet, and keeps those of the sheet that is wanted.
class Sheets {
 public:
  static constexpr std::string_view kTooLarge =
      "the sheet is over the limit of 1 GiB as text; drop unused rows and columns";
  static constexpr std::string_view kUnsavedFormula =
      "a formula here has no saved value; open the workbook in a spreadsheet, and save it";

  /// With no name, that is the first with rows that is not hidden.
  Sheets(std::string file, std::string wanted)
      : file_(std::move(file)), wanted_(std::move(wanted)) {}

  void begin(const std::string& name, bool hidden);
  /// Whether further cells of this sheet matter.
  [[nodiscard]] bool wants_cells() const { return keeping_ || probing_; }
  [[nodiscard]] bool is_keeping() const { return keeping_; }
  /// Rows and columns count from 0, and must rise. Throws `InputError` past a limit.
  void add(std::uint64_t row, std::uint64_t column, std::string_view cell);
  /// Notes that a cell is merged with those below it, up to but not including the row `end`.
  void merge(std::uint64_t row, std::uint64_t end, std::uint64_t column);
  /// Notes that the row of the last cell is hidden.
  void note_hidden_row();
  [[noreturn]] void fail(std::uint64_t row, std::string_view message) const;

  [[nodiscard]] std::size_t count() const { return names_.size(); }
  [[nodiscard]] bool has_wanted() const { return chosen_.has_value(); }
  /// The sheet as a table. Throws `InputError` if there is none of that name.
  Text finish(const Reporter& report);

 private:
  struct Row {
    std::uint64_t number;
    std::size_t end;  // in `cells_`
    std::uint64_t width;
  };

  struct Merge {
    std::uint64_t row, end, column;
    std::string cell{};  // as a field of CSV
  };

  void fill_merged(std::uint64_t row, std::vector<Merge>& open, std::string& line);

  std::string file_;
  std::string wanted_;
  std::vector<std::string> names_;
  std::optional<std::string> chosen_;
  bool keeping_ = false;
  bool probing_ = false;  // only to see whether a second sheet has rows
  bool has_rival_ = false;
  std::string cells_;
  std::vector<Row> rows_;
  std::multimap<std::uint64_t, Merge> merges_;  // by their first row
  std::uint64_t width_ = 0;
  std::optional<std::uint64_t> hidden_row_;
};

}  // namespace dofsp

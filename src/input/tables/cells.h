#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "dofsp/options.h"

namespace dofsp {

/// The cells of one column, by row.
struct Cells {
  std::string column;  ///< Its name.
  std::uint64_t rows = 0;
  std::function<std::string_view(std::uint64_t row)> text;  ///< Trimmed. Lasts until the next call.
  std::function<std::string(std::uint64_t row)> where;
  DecimalMark mark = DecimalMark::kDetect;
  bool semicolons = false;  ///< In such a file a point may well group thousands.
  DateOrder dates = DateOrder::kDetect;
  bool in_sheet = false;  ///< A workbook's numbers have a point, whatever its texts have.

  /// Throws `InputError` about one cell: "'abc' in 'price' " and then the problem.
  [[noreturn]] void fail(std::uint64_t row, std::string_view problem) const;
};

/// What one pass over a column shows, cheaply enough to be made while its rows are first read.
struct Survey {
  std::uint64_t missing = 0;
  std::uint64_t first_missing = 0;
  std::uint64_t first_value = UINT64_MAX;
  std::uint64_t pointed = 0;  ///< Cells like 3.10
  std::uint64_t other = 0;    ///< Neither those, nor whole numbers, nor missing
  std::size_t fewest_places = SIZE_MAX;
  std::size_t most_places = 0;

  static Survey of(const Cells& cells);
  void add(std::uint64_t row, std::string_view trimmed);
};

}  // namespace dofsp

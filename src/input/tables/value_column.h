#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "input/values/decimal.h"
#include "input/values/moment.h"
#include "problem/ranking.h"

namespace dofsp {

/// The cells of one column, by row.
struct Cells {
  std::string column;  ///< Its name, for messages.
  std::uint64_t rows = 0;
  std::function<std::string_view(std::uint64_t row)> text;  ///< Lasts until the next call.
  std::function<std::string(std::uint64_t row)> where;
  DecimalMark mark = DecimalMark::kDetect;
  bool semicolons = false;  ///< In such a file a point may well group thousands.
};

/// Reads a column of numbers, or of dates and times, by one convention for all its cells.
/// Whatever is unreadable or ambiguous throws `InputError`.
class ValueColumn {
 public:
  /// With `order_only`, a doubt about the decimal mark is harmless if the order stays the same.
  ValueColumn(Cells cells, bool order_only);

  [[nodiscard]] bool holds_numbers() const { return !moments_; }
  [[nodiscard]] Decimal value(std::uint64_t row) const;
  /// Ranks these rows, which become items 0, 1, and so on. An empty list stands for every row.
  [[nodiscard]] Ranking rank(const std::vector<std::uint32_t>& rows, Goal goal) const;

 private:
  void choose_mark(bool order_only);
  [[noreturn]] void fail(std::uint64_t row, std::string_view problem) const;

  Cells cells_;
  std::optional<Moment::Kind> moments_;
  char mark_ = '.';
  mutable std::string unit_;
};

}  // namespace dofsp

#pragma once

#include <memory>
#include <optional>

#include "input/tables/cells.h"
#include "input/values/decimal.h"
#include "input/values/span.h"
#include "problem/ranking.h"

namespace dofsp {

/// A cell's value, as a number that sorts as it does. A range sorts by its start, and then its end.
struct CellValue {
  Decimal start;
  std::optional<Decimal> end{};

  auto operator<=>(const CellValue&) const = default;
};

/// Why and how a column is read.
struct ColumnUse {
  ScoreKind kind = ScoreKind::kDetect;
  /// Only the order matters, so a doubt is harmless if both readings give the same one.
  bool order_only = false;
  /// For a version 1 job: what dofsp 0.1 could read is read as it did, and a doubt only warns.
  bool as_first_released = false;
  Reporter report{};
};

/// An error about one cell, or under `as_first_released` a warning.
void doubt_cell(const Cells& cells, std::uint64_t row, const ColumnUse& use,
                std::string_view problem);

/// One convention for all the cells of a column. Whatever is unreadable or in doubt throws
/// `InputError`.
class Reading {
 public:
  explicit Reading(Cells cells) : cells_(std::move(cells)) {}
  virtual ~Reading() = default;

  [[nodiscard]] const Cells& cells() const { return cells_; }
  [[nodiscard]] virtual ScoreKind kind() const = 0;
  [[nodiscard]] virtual bool has_decimal_comma() const { return false; }
  /// Whether dofsp 0.1 reads the column's values in the same way.
  [[nodiscard]] bool is_as_first_released() const { return as_first_released_; }
  /// Nothing if the cell is missing.
  [[nodiscard]] std::optional<CellValue> value(std::uint64_t row) const;
  /// Ranks these rows, which become items 0, 1, and so on. An empty list stands for every row.
  /// Those without a value tie, and come last.
  [[nodiscard]] Ranking rank(const std::vector<std::uint32_t>& rows, Goal goal) const;
  [[nodiscard]] bool orders_like(const Reading& other) const;

 protected:
  [[nodiscard]] virtual CellValue read(std::uint64_t row, std::string_view text) const = 0;

  Cells cells_;
  bool as_first_released_ = true;
  bool is_plain_decimal_ = false;  ///< Every value is its digits, with a point for its mark.
};

/// Tells from its cells and its heading how a column is to be read. Some cell must have a value.
std::unique_ptr<Reading> read_column(const Cells& cells, const Survey& survey,
                                     const ColumnUse& use);

std::unique_ptr<Reading> read_numbers(const Cells& cells, const Survey& survey,
                                      const ColumnUse& use);
std::unique_ptr<Reading> read_versions(const Cells& cells, const Survey& survey);

class MomentReading final : public Reading {
 public:
  MomentReading(const Cells& cells, const Survey& survey, const ColumnUse& use);

  [[nodiscard]] ScoreKind kind() const override { return ScoreKind::kDate; }
  [[nodiscard]] DateOrder date_order() const { return cells_.dates; }
  /// Of a cell that is not missing.
  [[nodiscard]] Span span(std::uint64_t row) const { return span(row, cells_.text(row)); }

 private:
  [[nodiscard]] Span span(std::uint64_t row, std::string_view text) const;
  [[nodiscard]] CellValue read(std::uint64_t row, std::string_view text) const override;
  void choose_date_order(bool order_only);
  void choose_hyphen(const ColumnUse& use);
  void check_durations(const ColumnUse& use) const;

  Span::Hyphen hyphen_ = Span::Hyphen::kZone;
  std::optional<Moment::Kind> moments_;
};

}  // namespace dofsp

#pragma once

#include <functional>
#include <memory>

#include "input/columns/reading.h"
#include "input/models/comparisons.h"

/// Comparisons of a column that are not arithmetic: of text, of dates and of versions.
namespace dofsp {

struct TypedColumn {
  Cells cells;
  std::shared_ptr<const Reading> reading;  ///< None for text.
  Survey survey{};                         ///< Of a column that has a reading.

  [[nodiscard]] bool holds(ScoreKind kind) const { return reading && reading->kind() == kind; }
};

/// Whether a row passes. Nothing if its cell is missing.
using RowTest = std::function<std::optional<bool>(std::uint64_t row)>;

/// Each throws `InputError` if the two sides do not compare.
RowTest compare_with_value(const TypedColumn& column, const std::string& relation,
                           const std::string& value);
RowTest compare_columns(const TypedColumn& left, const std::string& relation,
                        const TypedColumn& right);

}  // namespace dofsp
